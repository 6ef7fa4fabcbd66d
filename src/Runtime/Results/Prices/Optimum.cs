using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Results.Prices;

/// <summary>The written model's graph at an optimum, as far as its Lagrangian reads it. No tool is called for it.</summary>
internal sealed class Optimum
{
    private readonly RecordedCalls recorded = new();

    public Optimum(BoundModel model, double[] point, Multipliers multipliers)
    {
        (Model, Point, Multipliers) = (model, point, multipliers);
        var graph = model.Graph;
        (Values, Magnitudes) = (new double[graph.Count], new double[graph.Count]);
        bool[] isRead = NodesReadIn(model);
        for (int node = 0; node < graph.Count; node++)
        {
            if (!isRead[node])
                continue;
            Values[node] = Evaluate(node);
            Magnitudes[node] = graph.KindOf(node) == NodeKind.Sum ? SizeOfTerms(node) : Math.Abs(Values[node]);
        }
    }

    public BoundModel Model { get; }

    /// <summary>The value of each variable.</summary>
    public double[] Point { get; }

    public Multipliers Multipliers { get; }

    /// <summary>By node.</summary>
    public double[] Values { get; }

    /// <summary>By node, the size of its terms, of which rounding is a share.</summary>
    public double[] Magnitudes { get; }

    /// <summary>The answer of each call site that has one.</summary>
    public Dictionary<CallSite, AnalysisRecord?> Calls { get; } = [];

    /// <summary>
    /// The nodes that the Lagrangian adds up, and their weights, in this model or in another of its structure.
    /// </summary>
    public IEnumerable<(int Node, double Weight)> TermsIn(BoundModel model)
    {
        foreach (var term in model.ObjectiveTerms)
            yield return (term.Node, model.Maximizes ? -1 : 1);
        for (int row = 0; row < Multipliers.Rows.Length; row++)
        {
            if (Multipliers.Rows[row] != 0)
                yield return (model.Constraints[row].Node, Multipliers.Rows[row]);
        }
    }

    /// <summary>For each node of such a model, whether the Lagrangian depends on it.</summary>
    public bool[] NodesReadIn(BoundModel model)
    {
        bool[] isRead = new bool[model.Graph.Count];
        foreach (var (node, _) in TermsIn(model))
            isRead[node] = true;
        model.Graph.MarkOperands(isRead);
        return isRead;
    }

    private double Evaluate(int node)
    {
        var graph = Model.Graph;
        if (graph.KindOf(node) == NodeKind.Variable)
            return Point[graph.VariableOf(node)];
        if (!graph.IsCall(node))
            return GraphValues.Of(graph, node, Values);

        var kernel = (AnalysisKernel)graph.KernelOf(node);
        if (!Calls.TryGetValue(kernel.Site, out var call))
        {
            call = recorded.Find(kernel.Site.Analysis, graph.AtOperands(node, Values), graph.AtOperands(node, Magnitudes));
            Calls.Add(kernel.Site, call);
        }

        return call?.Reply.Outputs[kernel.Output] ?? double.NaN;
    }

    private double SizeOfTerms(int sum)
    {
        var terms = Model.Graph.OperandsOf(sum);
        var numbers = Model.Graph.NumbersOf(sum);
        double size = Math.Abs(numbers[^1]);
        for (int k = 0; k < terms.Length; k++)
            size += Math.Abs(numbers[k]) * Magnitudes[terms[k]];
        return size;
    }
}
