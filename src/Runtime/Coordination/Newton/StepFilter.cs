using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>
/// Fletcher and Leyffer's filter, over the inconsistency and the Lagrangian of the barrier problem: a trial must beat
/// each point passed in one of the two.
/// </summary>
/// <param name="caution">How many attempts have stalled. Each narrows the gaps that a trial may open.</param>
internal sealed class StepFilter(int caution)
{
    // The share of its inconsistency by which a full step must beat a point, in that and in scaled units of the objective.
    private const double Margin = 0.01, ObjectiveMargin = 1e-5;

    // No trial has more than this many times the first inconsistency, or 1.
    private const double LargestInconsistency = 10;

    // Nor does it tear a copy further from its target than its size, or than this many times the gap before.
    private const double GapGrowth = 2, GapAfterStall = 0.3;

    // A short step may instead lower the larger of gap and barrier parameter to this share of the least so far.
    private const double ErrorProgress = 0.9, ShortStep = 0.1;

    // Gaps and steps this small are rounding, about which a filter can say nothing.
    private const double RoundingGap = 1e-10, RoundingStep = 1e-4;

    // The share of the barrier parameter, and of the objective, to which subproblems know their optimum.
    private const double BarrierNoise = 0.1, RoundingNoise = 1e-13;

    // A limit on these keeps the argument for convergence, as Ipopt's max_filter_resets does.
    private const int MostPardons = 10;

    // Enough that the list seldom grows during a solve.
    private const int Capacity = 32;

    private readonly List<Standing> passed = new(Capacity);
    private readonly double widestGap = Math.Pow(GapAfterStall, caution);
    private double ceiling = double.NaN, leastError = double.PositiveInfinity;
    private int pardons;

    /// <summary>Tests a trial. Unless the merit's fall decides, passing adds the point that it came from.</summary>
    /// <param name="here">That point.</param>
    /// <param name="trial">Its numbers are finite.</param>
    /// <param name="length">The share of the step.</param>
    /// <param name="distance">The largest relative move of a target at the full step.</param>
    /// <param name="isOnTrust">Whether the trial passes in any case.</param>
    public bool Accepts(Standing here, Standing trial, double length, double distance, bool isOnTrust)
    {
        if (double.IsNaN(ceiling))
            ceiling = LargestInconsistency * Vectors.Larger(Vectors.Larger(1, here.Inconsistency), isOnTrust ? trial.Inconsistency : 0);
        if (isOnTrust)
            return true;
        leastError = Math.Min(leastError, here.Error);
        if (trial.Error < ErrorProgress * leastError && distance < ShortStep)
            return true;

        double noise = BarrierNoise * Math.Max(trial.Barrier, here.Barrier);
        bool isBlocked = trial.Inconsistency > ceiling || trial.Gap > Math.Max(widestGap, GapGrowth * here.Gap) || !Beats(here);
        foreach (var point in passed)
            isBlocked |= !Beats(point);
        if (isBlocked)
            return false;

        if (!(trial.Merit < here.MeritAt(trial.Barrier) - trial.Unit * here.Inconsistency))
            passed.Add(here);
        return true;

        bool Beats(Standing point)
        {
            double margin = ObjectiveMargin * trial.Unit * point.Inconsistency - noise - RoundingNoise * Math.Abs(point.Objective);
            return trial.Inconsistency < (1 - Margin * length) * point.Inconsistency
                || trial.Merit < point.MeritAt(trial.Barrier) - margin
                || (Math.Max(trial.Gap, point.Gap) < RoundingGap && distance < RoundingStep);
        }
    }

    /// <summary>
    /// While subsystems take up a load, a good step can raise both measures. So a few that fail are let through, if
    /// they tear no copy away, and the filter begins anew.
    /// </summary>
    public bool Pardons(Standing here, Standing trial)
    {
        if (pardons == MostPardons || trial.Inconsistency > ceiling || trial.Gap >= GapGrowth * here.Gap)
            return false;
        pardons++;
        passed.Clear();
        return true;
    }
}

/// <summary>How one round stands, in the objective's own units.</summary>
/// <param name="Objective">The Lagrangian of the links: the objective, plus multiplier times gap.</param>
/// <param name="Logarithms">What the barrier parameter multiplies.</param>
/// <param name="Barrier">That parameter.</param>
/// <param name="Unit">One scaled unit of the objective.</param>
/// <param name="Inconsistency">The sum of the relative gaps, and of the violations of coupling constraints.</param>
/// <param name="Gap">The largest of them.</param>
internal readonly record struct Standing(double Objective, double Logarithms, double Barrier, double Unit, double Inconsistency, double Gap)
{
    public double Merit => MeritAt(Barrier);

    public double Error => Math.Max(Gap, Barrier / Unit);

    public double MeritAt(double barrier) => Objective + barrier * Logarithms;
}
