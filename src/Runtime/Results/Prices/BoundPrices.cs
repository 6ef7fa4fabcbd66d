using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;

namespace AlcLang.Runtime.Results.Prices;

/// <summary>What each active bound of an optimum is worth, in the model's own names and sense.</summary>
internal static class BoundPrices
{
    public static NamedValues<BoundResult> Of(BoundModel model, double[] point, Multipliers multipliers)
    {
        double sense = model.Maximizes ? -1 : 1;
        double[]? slopes = null;
        List<int> variables = [];
        List<BoundResult> results = [];
        for (int index = 0; index < model.Variables.Count; index++)
        {
            var variable = model.Variables[index];
            if (variable.Choices is not null || (!multipliers.Bounds.TryGetValue(index, out var bound) && !variable.IsFixed))
                continue;
            if (variable.IsFixed)
            {
                slopes ??= SlopesByFixed(new Optimum(model, point, multipliers));
                bound = new ActiveBound(BoundSide.Fixed, slopes[variable.Node]);
            }

            string? unit = ResultUnits.OfPrice(model.Units.Objective, model.Units.Of(variable.Name.Declaration));
            variables.Add(index);
            results.Add(new BoundResult(bound.Side, sense * bound.Rate + 0.0) { PriceUnit = unit });
        }

        return new NamedValues<BoundResult>(results, position => model.NameOfVariable(variables[position]));
    }

    /// <summary>
    /// To solvers a fixed variable is a number, so the Lagrangian's slope by it is found here. It is by node.
    /// </summary>
    private static double[] SlopesByFixed(Optimum optimum)
    {
        var (model, graph) = (optimum.Model, optimum.Model.Graph);
        bool[] readsFixed = graph.NodesReading(node =>
            graph.KindOf(node) == NodeKind.Variable && model.Variables[graph.VariableOf(node)].IsFixed);
        double[] adjoints = new double[graph.Count];
        foreach (var (node, weight) in optimum.TermsIn(model))
            adjoints[node] += weight;

        for (int node = graph.Count - 1; node >= 0; node--)
        {
            if (!readsFixed[node] || adjoints[node] == 0 || graph.KindOf(node) == NodeKind.Variable)
                continue;
            var operands = graph.OperandsOf(node);
            var partials = PartialsOf(optimum, node);
            for (int k = 0; k < operands.Length; k++)
                adjoints[operands[k]] += Functions.Chain(adjoints[node], partials[k]);
        }

        return adjoints;
    }

    private static ReadOnlySpan<double> PartialsOf(Optimum optimum, int node)
    {
        var graph = optimum.Model.Graph;
        if (graph.KindOf(node) == NodeKind.Sum)
            return graph.NumbersOf(node);
        if (optimum.Multipliers.Kinks.TryGetValue(node, out double[]? branches) && branches.Sum() is var total)
            return Array.ConvertAll(branches, branch => branch / total);

        var kernel = graph.KernelOf(node);
        double[] inputs = graph.AtOperands(node, optimum.Values), partials = new double[inputs.Length];
        if (kernel.IsAnalysis)
            Array.Fill(partials, double.NaN);
        else
            kernel.Differentiate(inputs, graph.NumbersOf(node), partials, new double[kernel.HessianPattern.Length / 2]);
        return partials;
    }
}
