using AlcLang.Runtime.Model;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Inquiries;

/// <summary>
/// Follows up an attempt on a model without tools until there is evidence for a verdict. One that stalls is made again in
/// lockstep. A violation then leads to the feasibility phase, and that to a conflict or a fresh start. An attempt that runs
/// away is followed, to see whether anything stops it.
/// </summary>
internal sealed class Inquiry
{
    // Attempts in a row that find no better design, and all attempts, before the solve ends as stalled.
    private const int Patience = 3;
    private const int MostAttempts = 16;

    // Each may take hundreds of rounds.
    private const int MostAttemptsInLockstep = 3;

    // A runaway design counts as feasible at this relative violation, which no angle between constraints can explain.
    private const double RunawayViolation = 1e-9;

    // An attempt that stalls with a residual below this may be at an optimum.
    private const double NearOptimum = 1e-2;

    private readonly BoundModel model;
    private readonly Attempts attempts;
    private readonly Findings findings;
    private readonly FeasibilitySearch feasibility;
    private readonly Trail trail;
    private Conclusion? firstRunaway;
    private double[]? freshStart;
    private int idleAttempts, attemptsInLockstep;
    private bool hasSteppedFromStart;

    public Inquiry(BoundModel model, double tolerance, Attempts attempts)
    {
        (this.model, this.attempts) = (model, attempts);
        findings = new Findings(model, tolerance);
        feasibility = new FeasibilitySearch(model, tolerance, attempts, findings);
        trail = new Trail(model);
    }

    /// <param name="first">How the first attempt ended.</param>
    /// <param name="wasWarm">Whether that began at an earlier result, which is then the first thing to doubt.</param>
    public Conclusion Follow(Conclusion first, bool wasWarm)
    {
        if (wasWarm && IsOpen(first) && attempts.MayGoOn)
        {
            findings.Offer(first);
            first = attempts.Solve(freshStart: null);
        }

        var conclusion = Pursue(first);
        if (BetterStart(conclusion) is not { } start)
            return conclusion;

        // A warm start has a low barrier, so it descends from where it is.
        var near = attempts.MayGoOn ? attempts.Solve(freshStart: null, start.Design.ToWarmStart()) : null;
        if (near?.Verdict.Status == SolveStatus.Optimal)
            near = Verified(near);
        return near is { Verdict: { Status: SolveStatus.Optimal or SolveStatus.Stalled, Cause: not Cause.Runaway } } && BetterStart(near) is null ? near : start;
    }

    private static bool IsOpen(Conclusion conclusion) => conclusion.Verdict.Status == SolveStatus.Stalled;

    private Conclusion Pursue(Conclusion latest)
    {
        for (int attempt = 1; ; attempt++)
        {
            if (latest.Verdict.Status == SolveStatus.Optimal)
                latest = Verified(latest);

            // An attempt that is cut short on a trail is still running away.
            if (latest.Verdict.Status == SolveStatus.Limit && trail.Count > 0)
                return AtBest(latest.Verdict);

            // One that loses its values there has overflowed, which is no fault of the model's functions.
            if (latest.Verdict is { Status: SolveStatus.EvaluationError, IsBreakdown: false } && trail.Count > 0)
                return Unbounded() ?? AtBest(Verdict.Stalled);
            bool needsAnchor = latest.Verdict.Cause == Cause.Runaway && !findings.HasAnchor && attempts.MayGoOn;
            var anchor = needsAnchor ? feasibility.From(freshStart) : null;
            if (anchor is not null && !IsOpen(anchor))
                return anchor.Verdict.Status == SolveStatus.Infeasible ? anchor : AtBest(anchor.Verdict);
            idleAttempts = findings.Offer(latest) || IsOnTrail(latest) ? 0 : idleAttempts + 1;
            if (FollowRunaway(latest) is { } unbounded)
                return unbounded;
            if (!IsOpen(latest))
                return latest.Verdict.Status == SolveStatus.Optimal || attempt == 1 ? latest : AtBest(latest.Verdict);

            if (InLockstep(latest, attempt) is { } stepped)
            {
                idleAttempts = findings.Offer(stepped) ? 0 : idleAttempts;
                if (stepped.Verdict.Status == SolveStatus.Optimal)
                    return stepped;
                if (ReferenceEquals(findings.Best, stepped) || stepped.Verdict.IsBreakdown)
                    latest = stepped;
            }

            bool isLast = attempt == MostAttempts || idleAttempts > Patience;
            bool needsFeasibility = !findings.IsFeasible(latest) && !IsOnTrail(latest) && !(isLast && findings.HasBeenFeasible);
            if (needsFeasibility && attempts.MayGoOn)
                latest = anchor ?? feasibility.From(latest.Verdict.Cause == Cause.Runaway ? freshStart : FreshStarts.At(latest, model));
            if (latest.Verdict.Status == SolveStatus.Infeasible)
                return latest;
            if (latest.Verdict.IsBreakdown)
                return AtBest(latest.Verdict);
            if (!attempts.MayGoOn)
                return AtBest(Verdict.Limit);
            if (isLast || !IsOpen(latest))
                return AtBest(Verdict.Stalled);

            bool startsOver = idleAttempts == 1 && attempt > 1;
            freshStart = startsOver ? StartOver(attempt) : FreshStarts.At(latest, model);
            latest = startsOver ? attempts.Solve(freshStart) : GoOn(latest);
        }
    }

    /// <summary>The barrier of a cold start can push a design off a steep slope, or out of a narrow region. A warm start has a low one.</summary>
    private Conclusion GoOn(Conclusion before)
    {
        var cold = attempts.Solve(freshStart);
        bool hasLeftTrail = IsOnTrail(before) && cold.Certificate.Objective > before.Certificate.Objective;
        bool hasLeftRegion = findings.IsFeasible(before) && IsOpen(cold) && cold.Verdict.Cause != Cause.Runaway && !findings.IsFeasible(cold);
        if (!(hasLeftTrail || hasLeftRegion) || !attempts.MayGoOn)
            return cold;
        var warm = attempts.Solve(freshStart, before.Design.ToWarmStart());
        return hasLeftTrail || !IsOpen(warm) ? warm : cold;
    }

    /// <summary>
    /// Makes a stalled attempt again in lockstep, once from each start. A first one that stalls near an optimum mostly
    /// needs no more than new scales.
    /// </summary>
    private Conclusion? InLockstep(Conclusion stalled, int attempt)
    {
        bool isNear = attempt == 1 && stalled.Certificate.Kkt.Largest < NearOptimum;
        bool isRepeat = freshStart is null && hasSteppedFromStart;
        bool isPossible = attempts.HasLockstep && attempts.MayGoOn && attemptsInLockstep < MostAttemptsInLockstep;
        if (isNear || isRepeat || !isPossible || stalled.Verdict.Cause == Cause.Runaway)
            return null;
        attemptsInLockstep++;
        hasSteppedFromStart |= freshStart is null;
        return attempts.Solve(freshStart, inLockstep: true);
    }

    /// <summary>
    /// When going on has once not paid, the declared start gets a more cautious try. With nothing to coordinate that
    /// would be the first attempt again, so it takes a point near by.
    /// </summary>
    private double[]? StartOver(int attempt) => attempts.HasLinks ? null : FreshStarts.Scattered(attempt, model);

    /// <summary>The paper's loops see no curvature across subsystems, so Newton steps look for a way down from their result.</summary>
    private Conclusion Verified(Conclusion found)
    {
        for (int descent = 0; found.Verdict.Status == SolveStatus.Optimal && attempts.Verify(found.Design) is { } check; descent++)
        {
            if (check.Verdict.Status != SolveStatus.Optimal)
                return findings.IsFeasible(check) || check.Verdict.Cause == Cause.Runaway ? check : found with { Verdict = check.Verdict.Of(found.Certificate) };
            if (!(check.Certificate.Objective < findings.ClearlyBelow(found.Certificate)))
                break;
            if (descent == Patience)
                return check;
            found = attempts.Solve(freshStart, check.Design.ToWarmStart());
        }

        return found;
    }

    /// <summary>Rounding hides a conflict among vast numbers, so a trail begins only once it has an anchor.</summary>
    private bool IsOnTrail(Conclusion conclusion) => conclusion.Verdict.Cause == Cause.Runaway
        && findings.HasAnchor
        && double.IsFinite(conclusion.Certificate.Objective)
        && model.Constraints.Zip(conclusion.Design.Constraints).All(row => row.Second.Violation(row.First) <= RunawayViolation * row.Second.LargestTerm);

    private Conclusion? FollowRunaway(Conclusion latest)
    {
        bool goesOn = IsOnTrail(latest);
        if (goesOn)
        {
            firstRunaway = trail.Count == 0 ? latest : firstRunaway;
            trail.Add(latest.Certificate.Objective, latest.Design.Variables, latest.Design.Constraints);
        }

        // A trail also ends where the digits give out.
        bool isLost = IsOpen(latest) && !(latest.Certificate.Kkt.Largest < NearOptimum);
        if ((goesOn ? trail.Count >= Trail.Length : isLost) && Unbounded() is { } unbounded)
            return unbounded;
        if (!goesOn)
            trail.Clear();
        return null;
    }

    /// <summary>An unbounded model is reported at the first design of its trail, which has run least far.</summary>
    private Conclusion? Unbounded() =>
        Verdict.OnTrail(trail) is { } unbounded ? firstRunaway! with { Verdict = unbounded.Of(firstRunaway.Certificate) } : null;

    private Conclusion AtBest(Verdict verdict)
    {
        var best = findings.Best ?? StartingDesign.Unjudged(model);
        return best with { Verdict = verdict.Of(best.Certificate) };
    }

    /// <summary>The declared start, if it is feasible and clearly better than a design that a solve would end at.</summary>
    private Conclusion? BetterStart(Conclusion conclusion)
    {
        if (conclusion.Verdict.Status is not (SolveStatus.Optimal or SolveStatus.Stalled or SolveStatus.Limit))
            return null;
        double toBeat = findings.IsFeasible(conclusion) ? findings.ClearlyBelow(conclusion.Certificate) : double.PositiveInfinity;
        var start = StartingDesign.Measure(model, toBeat);
        return start is not null && conclusion.Verdict.Status == SolveStatus.Limit ? start with { Verdict = conclusion.Verdict.Of(start.Certificate) } : start;
    }
}
