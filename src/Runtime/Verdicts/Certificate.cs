namespace AlcLang.Runtime.Verdicts;

/// <summary>The test of optimality at one point: problem 1, in the model's units and as a minimization.</summary>
/// <param name="Objective">The objective there.</param>
/// <param name="ObjectiveUnit">One variable's share of the objective, which gains and losses are measured by.</param>
/// <param name="Kkt">The residuals.</param>
/// <param name="Blur">How much the errors of the tools' slopes could add to the stationarity; infinite if one is not measured.</param>
/// <param name="Freedom">The variables that no bound holds, less the constraints that bind.</param>
internal sealed record Certificate(double Objective, double ObjectiveUnit, KktResiduals Kkt, double Blur = 0, int Freedom = 0)
{
    /// <summary>For a point at which nothing could be evaluated.</summary>
    public static Certificate Unknown { get; } = new(double.NaN, double.NaN, new(double.NaN, double.NaN, double.NaN));

    /// <summary>The residuals that real calls vouch for.</summary>
    public KktResiduals Proven => Kkt with { Stationarity = double.IsFinite(Blur) ? Kkt.Stationarity + Blur : double.NaN };

    /// <summary>For a test whose multipliers were not the objective's.</summary>
    public Certificate OfFeasibilityAlone() => this with { Kkt = new KktResiduals(Kkt.Feasibility, double.NaN, double.NaN) };

    public bool IsWithin(double tolerance) => double.IsFinite(Objective) && Proven.Largest <= tolerance;
}
