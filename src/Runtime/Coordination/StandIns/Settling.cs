using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.StandIns;

/// <summary>Ends a stand-in problem on its method's own estimate. Nothing is claimed of it: real calls judge the step.</summary>
/// <param name="tolerance">For the estimate.</param>
/// <param name="patience">The outer iterations without progress after which the point must do.</param>
internal sealed class Settling(double tolerance, int patience) : IStoppingRule
{
    // An estimate that falls to this share of its least so far is progress.
    private const double Progress = 0.9;

    private double leastError = double.PositiveInfinity;
    private int idleIterations;

    public double Tightening => 1;

    public Verdict? Test(double error, ICoordinationMethod method)
    {
        if (double.IsPositiveInfinity(error))
            return null;
        idleIterations = error < Progress * leastError ? 0 : idleIterations + 1;
        leastError = Math.Min(leastError, error);
        return error <= tolerance || idleIterations >= patience ? Verdict.Stalled : null;
    }
}
