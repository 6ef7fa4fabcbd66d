using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Optimality;

/// <summary>
/// Decides when a judgement is worth its rounds, and when to give up on one. A method offers its own cheap estimate of the
/// error; each judgement that fails teaches how much lower that estimate must be.
/// </summary>
internal sealed class Convergence(CoordinationContext context, int patience = 8)
{
    private const int MostFailures = 6;

    private double threshold = context.Options.Tolerance;
    private double leastError = double.PositiveInfinity, leastResidual = double.PositiveInfinity;
    private int idleTests, failures;

    /// <summary>The factor by which failed judgements have asked to lower the barrier parameter.</summary>
    public double Tightening { get; private set; } = 1;

    /// <summary>Returns the ending, if this is one.</summary>
    public Ending? Test(double error, double objective, Func<Agreement> agreement)
    {
        idleTests = error < 0.9 * leastError ? 0 : idleTests + 1;
        leastError = Math.Min(leastError, error);
        bool isIdle = idleTests >= patience;
        if ((error > threshold && !isIdle) || !context.Rounds.Allow(context.Judge.Cost))
            return null;

        double tolerance = context.Options.Tolerance, unit = context.Scales.ObjectiveUnit(objective);
        var certificate = context.Judge.Measure(agreement());
        if (certificate.IsWithin(tolerance))
            return new Ending(SolveStatus.Optimal, certificate);

        // The objective has turned out smaller than was thought, so the same aim now asks for more.
        if (certificate.ObjectiveUnit < 0.1 * unit)
        {
            (leastError, idleTests) = (double.PositiveInfinity, 0);
            return null;
        }

        double residual = certificate.Kkt.Largest;
        failures += residual < 0.5 * leastResidual ? 0 : isIdle ? 3 : 1;
        (leastResidual, idleTests) = (Math.Min(leastResidual, residual), 0);
        threshold = Math.Max(1e-14, Math.Min(threshold, error * (residual > 0 ? Math.Clamp(0.3 * tolerance / residual, 1e-3, 0.3) : 0.1)));
        if (!(certificate.Kkt.Complementarity <= tolerance && error > 0))
            Tightening = Math.Max(1e-5, 0.1 * Tightening);
        return failures >= MostFailures ? new Ending(SolveStatus.Stalled, certificate) : null;
    }
}
