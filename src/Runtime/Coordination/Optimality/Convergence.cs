using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Optimality;

/// <summary>
/// Decides when a test of optimality is worth its rounds, and when to give up on one. A method offers its own cheap
/// estimate of the error; each test that fails teaches how much lower that estimate must be.
/// </summary>
/// <param name="rounds">The limit.</param>
/// <param name="judge">The test.</param>
/// <param name="tolerance">The user's.</param>
/// <param name="patience">The outer iterations without progress after which the point is tested anyway.</param>
internal sealed class Convergence(Rounds rounds, OptimalityJudge judge, double tolerance, int patience) : IStoppingRule
{
    // An estimate, and a residual, that fall to these shares of their least so far are progress.
    private const double EstimateProgress = 0.9;
    private const double ResidualProgress = 0.5;

    // So is a residual of this share of the one before: the method may have left the point of the least for a better one.
    private const double Recovery = 0.1;

    // Tests without progress before giving up. One that idleness prompted is worse news, and counts as several.
    private const int MostFailures = 6;
    private const int IdleFailures = 3;

    // A unit of the objective that shrinks to this share has moved the goal, so the test's failure says nothing.
    private const double ShrunkUnit = 0.1;

    // The next test waits for an estimate that promises this share of the tolerance.
    private const double Margin = 0.3;

    // One test lowers the threshold by no more than this, and by the second where its residual has no value.
    private const double SteepestCut = 1e-3;
    private const double BlindCut = 0.1;

    // No estimate gets below rounding.
    private const double LeastThreshold = 1e-14;

    // A test that fails on complementarity lowers the barrier parameter by the first, down to the second in all.
    private const double BarrierCut = 0.1;
    private const double LeastTightening = 1e-5;

    // An estimate below this share of the residual cannot account for it, which leaves the barrier to blame.
    private const double ExplainedShare = 0.01;

    private readonly double tolerance = tolerance;
    private double threshold = tolerance;
    private double leastError = double.PositiveInfinity, leastResidual = double.PositiveInfinity, lastResidual;
    private int idleIterations, failures;

    public double Tightening { get; private set; } = 1;

    public Verdict? Test(double error, ICoordinationMethod method)
    {
        if (double.IsPositiveInfinity(error))
            return null;
        idleIterations = error < EstimateProgress * leastError ? 0 : idleIterations + 1;
        leastError = Math.Min(leastError, error);
        bool isIdle = idleIterations >= patience;
        if ((error > threshold && !isIdle) || !rounds.Allow(judge.Cost))
            return null;

        var agreement = method.Agreement;
        double unit = judge.Size.UnitAt(agreement.Objective);
        var certificate = judge.Test(agreement);
        if (certificate.IsWithin(tolerance))
            return Verdict.OnCertificate(certificate, tolerance);

        idleIterations = 0;
        if (certificate.ObjectiveUnit < ShrunkUnit * unit)
            leastError = double.PositiveInfinity;
        else
            Learn(certificate.Kkt, error, isIdle);
        return failures >= MostFailures ? Verdict.OnCertificate(certificate, tolerance) : null;
    }

    private void Learn(KktResiduals kkt, double error, bool isIdle)
    {
        double residual = kkt.Largest;
        if (!(residual < ResidualProgress * leastResidual || residual < Recovery * lastResidual))
            failures += isIdle ? IdleFailures : 1;
        (leastResidual, lastResidual) = (Math.Min(leastResidual, residual), residual);

        double cut = residual > 0 ? Math.Clamp(Margin * tolerance / residual, SteepestCut, Margin) : BlindCut;
        threshold = Math.Max(LeastThreshold, Math.Min(threshold, error * cut));
        if (!(kkt.Complementarity <= tolerance && error > ExplainedShare * residual))
            Tightening = Math.Max(LeastTightening, BarrierCut * Tightening);
    }
}
