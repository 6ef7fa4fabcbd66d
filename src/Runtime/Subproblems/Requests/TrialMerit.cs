namespace AlcLang.Runtime.Subproblems.Requests;

/// <summary>One part of the model at a trial design, in the model's units. The parts combine into the whole.</summary>
/// <param name="Objective">As a minimization; NaN if anything has no value.</param>
/// <param name="Penalty">The sum of the violations, each times its weight in the merit function.</param>
/// <param name="CentrePenalty">The same at the centre, with the same weights.</param>
/// <param name="Violation">The largest relative violation.</param>
/// <param name="Step">The longest move from the centre, in the measure of the trust region's radius.</param>
/// <param name="Noise">How far the tools' noise may move the merit function.</param>
/// <param name="Surprise">How far the stand-ins were off, as that reaches the Lagrangian.</param>
/// <param name="ScaledViolation">The largest violation as a share of what the variables move its row by.</param>
/// <param name="CentrePrice">The sum of the violations at the centre, each times its multiplier alone.</param>
internal readonly record struct TrialMerit(
    double Objective,
    double Penalty,
    double CentrePenalty,
    double Violation,
    double Step,
    double Noise,
    double Surprise,
    double ScaledViolation,
    double CentrePrice)
{
    public bool IsDefined => double.IsFinite(Objective + Penalty + Violation);

    public TrialMerit With(in TrialMerit other) => new(
        Objective + other.Objective,
        Penalty + other.Penalty,
        CentrePenalty + other.CentrePenalty,
        Math.Max(Violation, other.Violation),
        Math.Max(Step, other.Step),
        Noise + other.Noise,
        Surprise + other.Surprise,
        Math.Max(ScaledViolation, other.ScaledViolation),
        CentrePrice + other.CentrePrice);
}
