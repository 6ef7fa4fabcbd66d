using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.Functions;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Offsets;

/// <summary>How far each variable can go at all, by its bounds and by the constraints that are bounds in all but name.</summary>
internal static class Confinements
{
    /// <summary>For each variable, the way from its start to the farther of its two limits, even if those cross.</summary>
    public static double[] Of(BoundModel model)
    {
        var graph = model.Graph;
        double[] lowers = [.. model.Variables.ConvertAll(variable => variable.Lower)];
        double[] uppers = [.. model.Variables.ConvertAll(variable => variable.Upper)];
        foreach (var row in model.Constraints)
        {
            var (node, lower, upper) = (row.Node, row.Lower, row.Upper);
            while (graph.KindOf(node) == NodeKind.Sum && graph.NumbersOf(node) is [var factor and not 0, var constant])
            {
                var (first, second) = ((lower - constant) / factor, (upper - constant) / factor);
                (node, lower, upper) = (graph.OperandsOf(node)[0], Math.Min(first, second), Math.Max(first, second));
            }

            if (graph.KindOf(node) != NodeKind.Variable)
                continue;
            int variable = graph.VariableOf(node);
            lowers[variable] = Math.Max(lowers[variable], lower);
            uppers[variable] = Math.Min(uppers[variable], upper);
        }

        return Arrays.Of(lowers.Length, index => Farthest(model.Variables[index], index));

        double Farthest(Variable variable, int index)
        {
            double start = variable.ToExtent().Start;
            return variable.IsFixed ? 0 : Math.Max(Math.Abs(lowers[index] - start), Math.Abs(uppers[index] - start));
        }
    }
}
