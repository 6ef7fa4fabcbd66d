using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>
/// Coordinates with one Newton step of each subproblem to a round, in place of its solution. That takes more rounds, but
/// needs no subproblem's solution to move smoothly with its targets. It is Wächter and Biegler's filter method, restoration
/// included, with its linear algebra split by subsystem.
/// </summary>
internal sealed class Lockstep(CoordinationContext context, Targets targets, Assessment assessment)
{
    // Rounds in all, and without the error halving. A fresh start then does more good than going on.
    private const int MostRounds = 600, MostIdleRounds = 150;

    // Each restoration undoes progress in the objective.
    private const int MostRestorations = 10;

    // A barrier problem is solved at this many times its parameter. Each copy has a barrier, so it is laxer than a subproblem's.
    private const double BarrierTolerance = 100;

    // Multipliers beyond the first, at a violation beyond the second, come of linearizations that contradict each other.
    private const double ExplodedMultiplier = 1e5, OpenViolation = 1e-3;

    // Below this violation a failed search is the Hessian's fault, and no case for restoration.
    private const double LeastViolationToRestore = 1e-6;

    // A descent that stalls below this error is near enough for solved subproblems, which lose fewer digits.
    private const double NearError = 1e-2;

    private readonly CommonStep step = new(context, targets);
    private readonly int firstRound = context.Rounds.Count;
    private double error, firstViolation;

    private bool IsSpent => context.Rounds.Count - firstRound > MostRounds;

    /// <summary>Returns null to leave the rest to rounds that solve the subproblems.</summary>
    public Verdict? Run()
    {
        if (!step.Restart(targets.Barrier))
            return null;
        for (int restorations = 0; ; restorations++)
        {
            var verdict = Descend()!;
            if (verdict.Status == SolveStatus.Optimal)
                return !context.Rounds.Allow() ? Verdict.Limit : step.CurvesDown() ? null : verdict;
            if (verdict.Status != SolveStatus.Stalled || verdict.Cause == Cause.Runaway)
                return verdict;
            if (error < NearError)
                return null;
            if (restorations == MostRestorations || IsSpent || !Restore())
                return context.Rounds.Allow() ? Verdict.Stalled : Verdict.Limit;
        }
    }

    /// <summary>Lowers the squares of the violations, and says whether enough to go on. Either way the objective is back.</summary>
    private bool Restore()
    {
        double barrier = targets.Barrier, violation = Math.Max(step.Held.Violation, Restoration.Feasible);
        bool hasBegun = step.Restart(Restoration.FirstBarrier(violation), restorationSoftness: violation);
        firstViolation = step.SoftViolation;
        if (hasBegun)
            Descend();
        violation = step.SoftViolation;
        return step.Restart(Restoration.BarrierAfter(barrier, violation)) && violation <= Restoration.RequiredReduction * firstViolation;
    }

    /// <summary>Null if a restoration is over.</summary>
    private Verdict? Descend()
    {
        var progress = new ProgressWatch();
        var patience = new Patience(context.Rounds, MostIdleRounds);
        while (context.Rounds.Allow())
        {
            error = step.Error();
            patience.Note(error);
            if (step.IsRestoring && IsRestorationOver())
                return null;
            if (!step.IsRestoring && Assess() is { } verdict)
                return verdict;

            bool hasStagnated = progress.HasStagnated(error, targets.Barrier) || patience.HasRunOut || IsSpent;
            step.Hold(NextBarrier(progress));
            if (hasStagnated || HaveMultipliersExploded() || !Advance(ref progress))
                break;
        }

        return context.Rounds.Allow() ? Verdict.Stalled : Verdict.Limit;
    }

    /// <summary>It has met its target, or come to a least violation.</summary>
    private bool IsRestorationOver() =>
        step.SoftViolation <= Restoration.TargetReduction * firstViolation
        || (targets.Barrier <= Restoration.FinalBarrier(firstViolation) && error <= Restoration.Tolerance);

    private Verdict? Assess() =>
        assessment.EndOuterIteration(targets.Gaps().Largest, error) ?? (targets.HaveRunAway ? Verdict.Runaway : null);

    private bool HaveMultipliersExploded() =>
        !step.IsRestoring && Vectors.Largest(targets.Reply.Multipliers) > ExplodedMultiplier && step.Held.Violation > OpenViolation;

    private double NextBarrier(in ProgressWatch progress)
    {
        double barrier = targets.Barrier;
        if (!progress.AllowsLowering)
            return BarrierUpdate.MayRaise(barrier) && !step.IsRestoring ? BarrierUpdate.Raised(barrier) : barrier;
        double final = step.IsRestoring ? Restoration.FinalBarrier(firstViolation) : assessment.FinalBarrier;
        return error <= BarrierTolerance * barrier ? Math.Max(final, BarrierUpdate.Lowered(barrier)) : barrier;
    }

    private bool Advance(ref ProgressWatch progress)
    {
        bool mayRetry = step.IsRestoring || step.Held.Violation <= LeastViolationToRestore;
        do
        {
            if (step.Take(progress.LeastRegularization) is var length and > 0)
            {
                progress.NeedsRecentring(length);
                return true;
            }
        }
        while (mayRetry && context.Rounds.Allow() && progress.Retries());

        step.GoBack();
        return false;
    }
}
