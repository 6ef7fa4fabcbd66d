using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Coordination.Optimality;

/// <summary>What the coordinator holds to be the design, in the model's units.</summary>
/// <param name="Values">For each linked quantity.</param>
/// <param name="Multipliers">For each coupling constraint, in the Lagrangian of a minimization.</param>
/// <param name="Objective">What the method takes the objective to be there, as a minimization.</param>
internal sealed record Agreement(double[] Values, double[] Multipliers, double Objective)
{
    public static Agreement AtStart(Formulation formulation)
    {
        var starts = formulation.Wiring.Quantities.ConvertAll(quantity =>
            quantity.Variable < 0 ? 0 : formulation.Model.Variables[quantity.Variable].Start);
        return new Agreement([.. starts], new double[formulation.Coupling.Rows.Count], double.NaN);
    }

    /// <summary>The agreed value of one of the model's variables, within its bounds; or its start if it is not linked.</summary>
    public double ValueOf(Formulation formulation, int variable)
    {
        var declared = formulation.Model.Variables[variable];
        int quantity = formulation.Wiring.QuantityOfVariable[variable];
        return quantity < 0 ? declared.Start : Math.Clamp(Values[quantity], declared.Lower, declared.Upper);
    }
}
