namespace AlcLang.Runtime.Verdicts;

/// <summary>The test of optimality at one point: problem 1, in the model's units and as a minimization.</summary>
/// <param name="Objective">The objective there.</param>
/// <param name="ObjectiveUnit">One variable's share of the objective, which gains and losses are measured by.</param>
/// <param name="Kkt">The residuals.</param>
internal sealed record Certificate(double Objective, double ObjectiveUnit, KktResiduals Kkt)
{
    /// <summary>For a point at which nothing could be evaluated.</summary>
    public static Certificate Unknown { get; } = new(double.NaN, double.NaN, new(double.NaN, double.NaN, double.NaN));

    public bool IsWithin(double tolerance) => double.IsFinite(Objective) && Kkt.Largest <= tolerance;
}
