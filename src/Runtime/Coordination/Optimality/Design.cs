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
    public WarmStart ToWarmStart() =>
        new(Array.ConvertAll(Variables, variable => variable.Value), Array.ConvertAll(Constraints, row => row.Multiplier), LinkPrices);

    /// <summary>The agreed point with nothing evaluated.</summary>
    public static Design Unmeasured(Formulation formulation, Agreement agreement)
    {
        var variables = new VariableMeasure[formulation.Model.Variables.Count];
        for (int index = 0; index < variables.Length; index++)
            variables[index] = new VariableMeasure(agreement.ValueOf(formulation, index), Scale: 1, Gradient: 0, LargestTerm: 0);
        var constraints = new ConstraintMeasure[formulation.Model.Constraints.Count];
        Array.Fill(constraints, new ConstraintMeasure(double.NaN, double.NaN, double.NaN));
        return new Design(variables, constraints, Array.ConvertAll(formulation.Partition.Links, _ => double.NaN));
    }
}
