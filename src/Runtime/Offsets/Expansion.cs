using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Offsets;

/// <summary>
/// The objective and constraints around the declared start: the value of each node that they read, and how it follows
/// its operands. No analysis is called, so whatever depends on one is NaN.
/// </summary>
internal sealed class Expansion
{
    private readonly ExpressionGraph graph;
    private readonly int[] firstEdges;
    private readonly Sensitivity[] edges;
    private double[] scratch = [];

    public Expansion(BoundModel model)
    {
        graph = model.Graph;
        IsRead = model.NodesRead();
        firstEdges = new int[graph.Count + 1];
        for (int node = 0; node < graph.Count; node++)
            firstEdges[node + 1] = firstEdges[node] + (IsRead[node] ? graph.OperandsOf(node).Length : 0);
        edges = new Sensitivity[firstEdges[^1]];

        Values = new double[graph.Count];
        foreach (var variable in model.Variables)
            Values[variable.Node] = variable.ToExtent().Start;
        for (int node = 0; node < graph.Count; node++)
        {
            if (IsRead[node] && graph.KindOf(node) == NodeKind.Sum)
                ExpandSum(node);
            else if (IsRead[node] && graph.KindOf(node) == NodeKind.Kernel)
                ExpandKernel(node);
        }

        Objective = ObjectiveSensitivities(model);
    }

    public bool[] IsRead { get; }

    public double[] Values { get; }

    /// <summary>How the objective, as a minimization, follows each node. Curvature across two paths is left out.</summary>
    public Sensitivity[] Objective { get; }

    /// <summary>One for each operand of a node that is read.</summary>
    public Span<Sensitivity> EdgesOf(int node) => edges.AsSpan(firstEdges[node]..firstEdges[node + 1]);

    private void ExpandSum(int node)
    {
        Values[node] = GraphValues.Of(graph, node, Values);
        var coefficients = graph.NumbersOf(node);
        var own = EdgesOf(node);
        for (int k = 0; k < own.Length; k++)
            own[k] = new Sensitivity(coefficients[k], 0);
    }

    private void ExpandKernel(int node)
    {
        var kernel = graph.KernelOf(node);
        var own = EdgesOf(node);
        Values[node] = kernel.IsAnalysis ? double.NaN : GraphValues.Of(graph, node, Values);
        if (!double.IsFinite(Values[node]))
        {
            own.Fill(Sensitivity.Unknown);
            return;
        }

        int[] pattern = kernel.HessianPattern;
        int size = 2 * own.Length + pattern.Length / 2;
        if (scratch.Length < size)
            scratch = new double[size];
        var inputs = scratch.AsSpan(0, own.Length);
        var slopes = scratch.AsSpan(own.Length, own.Length);
        var seconds = scratch.AsSpan((2 * own.Length)..size);
        var operands = graph.OperandsOf(node);
        for (int k = 0; k < own.Length; k++)
            inputs[k] = Values[operands[k]];
        kernel.Differentiate(inputs, graph.NumbersOf(node), slopes, seconds);

        for (int k = 0; k < own.Length; k++)
            own[k] = new Sensitivity(slopes[k], 0);
        for (int pair = 0; pair < seconds.Length; pair++)
        {
            if (pattern[2 * pair] is var input && input == pattern[2 * pair + 1])
                own[input] = own[input] with { Curvature = seconds[pair] };
        }
    }

    private Sensitivity[] ObjectiveSensitivities(BoundModel model)
    {
        var all = new Sensitivity[graph.Count];
        foreach (var term in model.ObjectiveTerms)
            all[term.Node] = new Sensitivity(all[term.Node].Slope + (model.Maximizes ? -1 : 1), 0);
        for (int node = graph.Count - 1; node >= 0; node--)
        {
            var outer = all[node];
            if (outer.IsFlat)
                continue;
            var operands = graph.OperandsOf(node);
            var own = EdgesOf(node);
            for (int k = 0; k < own.Length; k++)
            {
                ref var total = ref all[operands[k]];
                double curvature = outer.Slope * own[k].Curvature + outer.Curvature * own[k].Slope * own[k].Slope;
                total = new Sensitivity(total.Slope + outer.Slope * own[k].Slope, total.Curvature + curvature);
            }
        }

        return all;
    }
}
