using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Offsets;

/// <summary>
/// Restates a model with its variables measured from origins. Each node becomes an image and an offset that add up to
/// it. Sums hand their offsets upwards, so that large constants cancel here and not in the solvers. Variables,
/// constraints and lets keep their indices.
/// </summary>
internal sealed class Shift
{
    private readonly ExpressionGraph graph;
    private readonly int[] images;
    private readonly double[] offsets;
    private readonly Dictionary<int, int> wholes = [];

    public Shift(BoundModel original, Origins origins)
    {
        (graph, Model) = (original.Graph, original.Copy());
        images = [.. Enumerable.Range(0, graph.Count)];
        offsets = new double[graph.Count];
        foreach (var (index, variable) in original.Variables.Index())
            Model.Variables[index] = Measured(variable, origins.Values[index]);
        RestateNodes();

        RowOffsets = [.. original.Constraints.Select(OffsetOf)];
        foreach (var (index, row) in original.Constraints.Index())
            Model.Constraints[index] = Measured(row, RowOffsets[index]);

        // The objective loses its constants, unless they cancel an offset that remains and it would be the larger for that.
        double constants = original.ObjectiveTerms.Sum(term => offsets[term.Node]);
        double kept = origins.Pedestal + (Math.Abs(origins.FirstObjective - constants) > 2 * Math.Abs(origins.FirstObjective) ? constants : 0);
        foreach (var (index, term) in original.ObjectiveTerms.Index())
            Model.ObjectiveTerms[index] = term with { Node = Plus(images[term.Node], index == 0 ? kept : 0) };
        foreach (var (index, let) in original.Expressions.Index())
            Model.Expressions[index] = let with { Node = images[let.Node] };

        ObjectiveOffset = constants - kept;
        Model.Offsets = Enumerable.Range(0, graph.Count)
            .Where(node => offsets[node] != 0)
            .ToDictionary(node => images[node], node => offsets[node]);
    }

    public BoundModel Model { get; }

    /// <summary>What the value and bounds of each constraint have lost.</summary>
    public double[] RowOffsets { get; }

    /// <summary>What the objective has lost, in the model's own sense.</summary>
    public double ObjectiveOffset { get; }

    private Variable Measured(Variable variable, double origin)
    {
        offsets[variable.Node] = origin;
        return origin == 0
            ? variable
            : variable with { Lower = variable.Lower - origin, Upper = variable.Upper - origin, Start = variable.ToExtent().Start - origin };
    }

    private Constraint Measured(Constraint row, double offset) => row with
    {
        Node = Plus(images[row.Node], offsets[row.Node] - offset),
        Lower = row.Lower - offset,
        Upper = row.Upper - offset,
    };

    /// <summary>A row is measured from its nearer bound, as <c>a - b &lt;= 0</c> is already.</summary>
    private double OffsetOf(Constraint row)
    {
        double offset = offsets[row.Node];
        double nearer = Math.Abs(row.Lower - offset) < Math.Abs(row.Upper - offset) ? row.Lower : row.Upper;
        return offset != 0 && double.IsFinite(nearer) ? nearer : 0;
    }

    private void RestateNodes()
    {
        bool[] feedsAnalysis = Origins.FeedingAnalyses(graph);
        for (int node = 0; node < graph.Count; node++)
        {
            if (feedsAnalysis[node] || graph.OperandsOf(node).IsEmpty)
                continue;
            if (graph.KindOf(node) == NodeKind.Sum)
                RestateSum(node);
            else
                RestateKernel(node);
        }
    }

    private void RestateSum(int node)
    {
        var numbers = graph.NumbersOf(node);
        int[] terms = Array.ConvertAll(graph.OperandsOf(node).ToArray(), term => images[term]);
        offsets[node] = GraphValues.Of(graph, node, offsets);
        if (numbers[^1] != 0 || !graph.OperandsOf(node).SequenceEqual(terms))
            images[node] = Model.Graph.AddSum(terms, numbers[..^1], 0);
    }

    private void RestateKernel(int node)
    {
        int[] inputs = Array.ConvertAll(graph.OperandsOf(node).ToArray(), Whole);
        if (!graph.OperandsOf(node).SequenceEqual(inputs))
            images[node] = Model.Graph.AddKernel(graph.KernelOf(node), inputs, graph.NumbersOf(node), graph.LineOf(node));
    }

    /// <summary>A node with the value that this one had.</summary>
    private int Whole(int node)
    {
        if (!wholes.TryGetValue(node, out int whole))
            wholes.Add(node, whole = Plus(images[node], offsets[node]));
        return whole;
    }

    private int Plus(int image, double constant) => constant == 0 ? image : Model.Graph.AddSum([image], [1], constant);
}
