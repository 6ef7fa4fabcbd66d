namespace AlcLang.Runtime.Verdicts;

/// <summary>What the coordinator holds to be the design, in the model's units.</summary>
/// <param name="Values">For each linked quantity.</param>
/// <param name="Multipliers">For each coupling constraint, in the Lagrangian of a minimization.</param>
internal sealed record Agreement(double[] Values, double[] Multipliers);

/// <summary>Problem 1 evaluated at one point, in the model's units and as a minimization.</summary>
/// <param name="Objective">The objective there.</param>
/// <param name="Variables">For each of the model's variables.</param>
/// <param name="Constraints">For each of the model's constraints.</param>
/// <param name="LinkPrices">For each of the partition's links.</param>
/// <param name="ObjectiveUnit">One variable's share of the objective, against which gains and losses are measured.</param>
/// <param name="Kkt">The residuals.</param>
internal sealed record Certificate(
    double Objective, VariableMeasure[] Variables, ConstraintMeasure[] Constraints, double[] LinkPrices, double ObjectiveUnit, KktResiduals Kkt)
{
    public bool IsWithin(double tolerance) => double.IsFinite(Objective) && Kkt.Largest <= tolerance;
}
