using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Restating;

namespace AlcLang.Runtime.Results.Prices;

/// <summary>
/// A constraint that leaves the design no room may have a multiplier of any size, and solvers end with a huge one. The
/// least is the one that says how the optimum moves. This finds it in the two cases that models often have.
/// </summary>
internal static class LeastMultipliers
{
    /// <summary>The same optimum of the solved model, with multipliers that meet the same conditions.</summary>
    public static Design Of(Reformulation models, Design design, Activity activity)
    {
        design = design with { Variables = design.Variables[..], Constraints = design.Constraints[..] };
        bool[] canMove = NodesThatCanMove(models.Written);
        DropImmovableRows(models.Written, design, canMove);
        ReleasePinnedBounds(models.Solved, design, models.IsRestated ? NodesThatCanMove(models.Solved) : canMove, activity);
        return design;
    }

    private static void DropImmovableRows(BoundModel model, Design design, bool[] canMove)
    {
        for (int row = 0; row < model.Constraints.Count; row++)
        {
            if (!canMove[model.Constraints[row].Node])
                design.Constraints[row] = design.Constraints[row] with { Multiplier = 0 };
        }
    }

    /// <summary>As <c>h[0] == 0</c> does with <c>h &gt;= 0</c>, a constraint and a bound may push on each other.</summary>
    private static void ReleasePinnedBounds(BoundModel model, Design design, bool[] canMove, Activity activity)
    {
        for (int index = 0; index < model.Constraints.Count; index++)
        {
            var (row, measure) = (model.Constraints[index], design.Constraints[index]);
            if (SoleVariableOf(model.Graph, row.Node, canMove) is not var (variable, factor))
                continue;
            var pinned = design.Variables[variable];
            if (!activity.Holds(row, measure) || activity.BoundOf(model.Variables[variable], pinned) is not { } bound)
                continue;

            // The multiplier of an inequality may shrink, but not change its sign.
            double cut = bound.Rate / factor;
            if (!row.IsEquality)
                cut = Math.Clamp(cut, Math.Min(0, measure.Multiplier), Math.Max(0, measure.Multiplier));
            design.Constraints[index] = measure with { Multiplier = measure.Multiplier - cut };
            design.Variables[variable] = pinned with { Gradient = pinned.Gradient - cut * factor };
        }
    }

    private static bool[] NodesThatCanMove(BoundModel model) => model.Graph.NodesReading(node =>
        model.Graph.KindOf(node) == NodeKind.Variable && !model.Variables[model.Graph.VariableOf(node)].IsFixed);

    /// <summary>Null unless a node is a multiple of one free variable, plus what cannot move.</summary>
    private static (int Variable, double Factor)? SoleVariableOf(ExpressionGraph graph, int node, bool[] canMove)
    {
        double factor = 1;
        while (graph.KindOf(node) == NodeKind.Sum && SoleMovingTerm(graph.OperandsOf(node), canMove) is { } term)
            (node, factor) = (graph.OperandsOf(node)[term], factor * graph.NumbersOf(node)[term]);
        bool isFree = graph.KindOf(node) == NodeKind.Variable && canMove[node];
        return isFree && factor != 0 ? (graph.VariableOf(node), factor) : null;
    }

    private static int? SoleMovingTerm(ReadOnlySpan<int> terms, bool[] canMove)
    {
        int? sole = null;
        for (int term = 0; term < terms.Length; term++)
        {
            if (!canMove[terms[term]])
                continue;
            if (sole is not null)
                return null;
            sole = term;
        }

        return sole;
    }
}
