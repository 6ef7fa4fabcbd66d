using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Inquiries;

/// <summary>Ends a feasibility phase: at a feasible design, at a conflict that passes its test, or when neither is coming.</summary>
internal sealed class ConflictWatch(Rounds rounds, OptimalityJudge judge, double tolerance, int patience) : IStoppingRule
{
    // Half the square of a scaled violation at which the design may well be feasible.
    private const double PromisingViolation = 1e-15;

    // After a test that fails, the next waits for this share of what prompted it.
    private const double Cut = 0.01;

    // An estimate that falls to this share of its least so far is progress.
    private const double Progress = 0.9;

    private double promising = PromisingViolation, threshold = ConflictTest.Cancellation / Cut;
    private double leastError = double.PositiveInfinity, leastViolation = double.PositiveInfinity;
    private int idleIterations;

    public double Tightening => 1;

    public Verdict? Test(double error, ICoordinationMethod method)
    {
        var agreement = method.Agreement;
        if (error < Progress * leastError || agreement.Objective < Progress * leastViolation)
            idleIterations = 0;
        else if (double.IsFinite(error))
            idleIterations++;
        (leastError, leastViolation) = (Math.Min(leastError, error), Math.Min(leastViolation, agreement.Objective));
        bool isLast = idleIterations >= patience, isPromising = agreement.Objective < promising;
        if (!(isPromising || error <= threshold || isLast) || !rounds.Allow(judge.Cost))
            return null;
        if (isPromising)
            promising = Cut * agreement.Objective;
        else
            threshold = Cut * error;
        return Verdict.OnConflictTest(judge.TestConflict(agreement), tolerance) ?? (isLast ? Verdict.Stalled : null);
    }
}
