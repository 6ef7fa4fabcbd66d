using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Kinks;

/// <summary>What follows for each node of a model's graph from the nodes beneath it.</summary>
internal static class NodeFacts
{
    /// <summary>The home of a node that reads no variable.</summary>
    private const int Anywhere = -2;

    /// <summary>The one subsystem whose own variables and lets are all that a node reads; otherwise a negative number.</summary>
    public static int[] Homes(BoundModel model)
    {
        var graph = model.Graph;
        int[] homes = new Dependence(model).NodeSubsystems;
        for (int node = 0; node < graph.Count; node++)
        {
            if (graph.KindOf(node) == NodeKind.Variable || (homes[node] >= 0 && !graph.OperandsOf(node).IsEmpty))
                continue;
            homes[node] = Anywhere;
            foreach (int operand in graph.OperandsOf(node))
                homes[node] = Common(homes[node], homes[operand]);
        }

        return homes;
    }

    /// <summary>The limits that sums and kinks give. Bounds of variables are left out, so that they never change a position.</summary>
    public static Interval[] Intervals(BoundModel model)
    {
        var graph = model.Graph;
        var intervals = new Interval[graph.Count];
        for (int node = 0; node < graph.Count; node++)
        {
            if (graph.KindOf(node) == NodeKind.Sum)
                intervals[node] = OfSum(graph, node, intervals);
            else
                intervals[node] = model.Kinks.ContainsKey(node) ? OfKink(graph, node, intervals) : Interval.Unknown;
        }

        return intervals;
    }

    private static int Common(int home, int other)
    {
        if (home == Anywhere)
            return other;
        return other == Anywhere || other == home ? home : BoundModel.NoSubsystem;
    }

    private static Interval OfSum(ExpressionGraph graph, int node, Interval[] intervals)
    {
        var terms = graph.OperandsOf(node);
        var numbers = graph.NumbersOf(node);
        var sum = Interval.Point(numbers[^1]);
        for (int k = 0; k < terms.Length; k++)
            sum += numbers[k] * intervals[terms[k]];
        return sum;
    }

    private static Interval OfKink(ExpressionGraph graph, int node, Interval[] intervals)
    {
        var branches = graph.OperandsOf(node);
        double floor = double.NegativeInfinity;
        for (int k = 0; k < branches.Length; k++)
        {
            if (intervals[branches[k]].Lower > floor)
                floor = intervals[branches[k]].Lower;

            // An absolute value comes as a branch and then its negative.
            if (k > 0 && graph.KindOf(branches[k]) == NodeKind.Sum && IsNegative(branches[k], branches[k - 1]))
                floor = Math.Max(floor, 0);
        }

        return Interval.Unknown with { Lower = floor };

        bool IsNegative(int sum, int of) => graph.NumbersOf(sum) is [-1, 0] && graph.OperandsOf(sum)[0] == of;
    }
}
