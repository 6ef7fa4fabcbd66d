using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Optimality;

/// <summary>The point that a solve reports, in the model's units and as a minimization.</summary>
/// <param name="Variables">For each of the model's variables.</param>
/// <param name="Constraints">For each of the model's constraints.</param>
/// <param name="LinkPrices">For each of the partition's links.</param>
internal sealed record Design(VariableMeasure[] Variables, ConstraintMeasure[] Constraints, double[] LinkPrices)
{
    public double[] Values() => Array.ConvertAll(Variables, variable => variable.Value);

    public WarmStart ToWarmStart() => new(Values(), Array.ConvertAll(Constraints, row => row.Multiplier), LinkPrices);

    /// <summary>The agreed point with nothing evaluated.</summary>
    public static Design Unmeasured(Formulation formulation, Agreement agreement) =>
        Unmeasured(formulation.Model, variable => agreement.ValueOf(formulation, variable), formulation.Partition.Links.Length);

    public static Design Unmeasured(BoundModel model, Func<int, double> valueOf, int links)
    {
        var variables = Arrays.Of(model.Variables.Count, index => VariableMeasure.Unmeasured(valueOf(index)));
        var constraints = Arrays.Of(model.Constraints.Count, _ => new ConstraintMeasure(double.NaN, double.NaN, double.NaN));
        return new Design(variables, constraints, Arrays.Of(links, _ => double.NaN));
    }
}
