using AlcLang.Runtime.Analyses.StandIns;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.StandIns;

/// <summary>What the stand-ins promise, beside how the centre stands.</summary>
/// <param name="Step">The solution of the stand-in problem.</param>
/// <param name="Centre">The test of the centre, with that solution's multipliers.</param>
/// <param name="Gain">The decrease in the merit function that the step promises.</param>
/// <param name="Tolerance">The user's.</param>
/// <param name="Floor">A change in the merit function that noise, rounding or the barrier could explain.</param>
internal sealed record Outlook(TrialMerit Step, Certificate Centre, double Gain, double Tolerance, double Floor)
{
    // An error that is this share of the tolerance changes no verdict.
    private const double NegligibleShare = 0.1;

    // Within this factor of the blur a residual is mostly blur, and within it of the floor a gain is mostly noise.
    private const double Near = 10;

    // The blur is an estimate, so a residual that is all blur may be somewhat larger.
    private const double BlurMargin = 1.5;

    // A loss of up to this many tolerances is the stand-in problem's own inaccuracy; a larger one is its failure.
    private const double ExcusableLoss = 10;

    // Constraints give way only in proportion to the centre's violation, so a step that breaks one by this is no solution.
    private const double TornViolation = 1e-3;

    // A gain of this many tolerances at a stationary point comes of negative curvature.
    private const double CurvatureGain = 100;

    /// <summary>The change in the objective that the tolerance amounts to.</summary>
    public double Resolution => Tolerance * Centre.ObjectiveUnit;

    public double Negligible => NegligibleShare * Resolution;

    /// <summary>Whether the centre would pass if the stand-ins' slopes were exact.</summary>
    public bool LooksOptimal => Centre.Kkt.Largest <= Tolerance;

    public bool HasGuessedSlopes => !double.IsFinite(Centre.Blur);

    public bool PromisesNothing => !(Gain > Floor);

    /// <summary>Whether the method went astray on the stand-ins, so that its step is not worth a call.</summary>
    public bool HasFailed => !(Gain > -Math.Max(Floor, ExcusableLoss * Resolution)) || Step.Violation > Math.Max(TornViolation, Near * Centre.Kkt.Feasibility);

    /// <summary>Whether the errors of the slopes could account for the residual.</summary>
    public bool IsNearBlur => !HasGuessedSlopes && (LooksOptimal || Centre.Kkt.Stationarity < Near * Centre.Blur);

    /// <summary>Whether neither the slopes nor the values can tell the way any more.</summary>
    public bool IsBlurred => !HasGuessedSlopes && Centre.Kkt.Stationarity < BlurMargin * Centre.Blur && Gain < Near * Floor;

    public bool CurvesDown => Gain > CurvatureGain * Resolution;
}
