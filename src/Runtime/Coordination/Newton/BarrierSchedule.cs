using AlcLang.Runtime.Numerics.InteriorPoint;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>
/// The barrier parameter follows the inconsistency down. It waits while the targets travel, since bounds jam a long way
/// under a low one, and it rises to free a subsystem that is jammed.
/// </summary>
internal sealed class BarrierSchedule(CoordinationContext context, Targets targets, Assessment assessment)
{
    // It falls to no less than this share, or to a multiple of its power 1.5: the lower one after a clean step.
    private const double LinearDecrease = 0.2, BoldFactor = 1, CarefulFactor = 3;

    // Targets travel if a step of this distance was held back, or one whose gain for each port is this share of the parameter.
    private const double TravelDistance = 0.1, TravelGain = 0.1;

    // A feasibility phase has no objective to gain in, and travels with any step this long.
    private const double SearchDistance = 0.3;

    // Travel raises it toward this share of the gain for each port, by no more than the first factor; a jam by the second.
    private const double ShareOfGain = 0.1, RiseInTravel = 30, RiseInJam = 3;

    // After a long step, even a whole one, a fall below that share leaves bounds to be met a few in each round. With fewer
    // ports than this, that costs less than waiting would.
    private const int ManyPorts = 500;

    public double Next(in Stride last, in Gaps gaps)
    {
        int ports = targets.Estimates.Length;
        if (ports == 0)
            return assessment.FinalBarrier;
        double barrier = targets.Barrier, gain = last.Gain / ports;
        bool isTravelling = IsTravelling(last, gain);
        if (isTravelling && !context.SeeksFeasibility && ShareOfGain * gain > barrier)
            return Math.Min(Raised(RiseInTravel), ShareOfGain * gain);

        double factor = last.Share == 1 && context.Caution == 0 ? BoldFactor : CarefulFactor;
        double lowest = last.IsJammed || isTravelling ? barrier : barrier * Math.Min(LinearDecrease, factor * Math.Sqrt(barrier));
        double highest = last.IsJammed ? Raised(RiseInJam) : barrier;
        if (ports >= ManyPorts && last.Distance > TravelDistance)
            lowest = Math.Max(lowest, Math.Min(barrier, ShareOfGain * gain));
        return Math.Max(assessment.FinalBarrier, Math.Clamp(gaps.Penalty / ports, lowest, highest));
    }

    /// <summary>Once a feasibility phase has less violation than barrier, it is the barrier that drives the targets on.</summary>
    private bool IsTravelling(in Stride last, double gain)
    {
        bool isHeldBack = last.Withheld > TravelDistance || (!last.IsWhole && gain > TravelGain * targets.Barrier);
        return context.SeeksFeasibility
            ? (isHeldBack || last.Distance > SearchDistance) && targets.Objective > targets.Barrier * targets.ObjectiveScale
            : isHeldBack;
    }

    private double Raised(double factor) => Math.Max(targets.Barrier, Math.Min(InteriorPointSolver.FirstBarrier, factor * targets.Barrier));
}
