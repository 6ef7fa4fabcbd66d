namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>The relative move of a target for which the subsystems' models are trusted.</summary>
/// <param name="caution">How many attempts have stalled. Each halves the first radius.</param>
internal sealed class TrustRadius(int caution)
{
    // The radius while gaps are open, and at most.
    private const double Usual = 2, Largest = 100;
    private const double Growth = 2, Shrinking = 0.3;

    // Backtracking lowers it to no less than the first, and shrinking to no less than the second.
    private const double LeastAfterBacktracking = 1, Least = 1e-4;

    // Below this gap the copies are consistent, and a step is mostly along the constraints.
    private const double ConsistentGap = 0.01, GapOfStep = 0.1;

    // Damping keeps a step from closing the gaps, so one within this many radii is rather cut short.
    private const double RadiiBeforeDamping = 5;

    // Shares of the way that subsystems go: with the first no bound was to blame for a failure, with the second not mainly.
    private const double FreeShare = 0.9, FairShare = 0.5;

    // An undamped step shorter than this has failed for some reason other than its reach.
    private const double ShortStep = 0.03;

    // Gaps below this share of a move show no error in the models.
    private const double ExactShare = 1e-4;

    // A halt leaves room for this many gaps, and for the barrier's last moves.
    private const double GapsInHalt = 2, LeastInHalt = 1e-6;

    private double radius = Usual / Math.Pow(Growth, caution);
    private bool isHalted;

    /// <summary>The move beyond which the master problem is damped.</summary>
    public double ForDamping(double gap) =>
        isHalted ? radius : RadiiBeforeDamping * (gap < ConsistentGap ? radius : Math.Max(radius, LeastAfterBacktracking));

    /// <summary>The share of a step that lies within the radius.</summary>
    public double LengthOf(in MasterStep step) => Math.Min(1, radius / step.Distance);

    public void Halt(double gap) => (radius, isHalted) = (Math.Max(LeastInHalt, GapsInHalt * gap), true);

    /// <summary>After a rejection, shrinks if the models' curvature is to blame, so that another direction is worth finding.</summary>
    public bool Shrinks(in MasterStep step, double length, double gap, double share)
    {
        bool isAlongConstraints = gap < Math.Min(ConsistentGap, GapOfStep * step.Distance);
        if (!isAlongConstraints || share < FreeShare || radius <= Least || !(step.IsDamped || step.Distance > ShortStep))
            return false;
        radius = Shrinking * Math.Min(radius, length * step.Distance);
        return true;
    }

    public void NoteBacktracking(double move, double share)
    {
        if (share > FairShare)
            radius = Math.Min(radius, Math.Max(LeastAfterBacktracking, move));
    }

    /// <summary>Subsystems that end just where a step has sent them have exact models, which need no radius.</summary>
    public void NoteArrival(double move, double gap)
    {
        if (gap < ExactShare * move && !isHalted)
            radius = Largest;
    }

    public void Grow(double gap) => radius = Math.Min(gap < ConsistentGap ? Largest : Usual, Growth * radius);
}
