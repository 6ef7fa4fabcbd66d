using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>Finds how much of each Newton step to take. Each trial is a round.</summary>
internal sealed class LineSearch(CoordinationContext context, Targets targets, Weights weights, NewtonStep step)
{
    // What is left of a rejected length: no more than the first, and the share that the subsystems could go, down to the second.
    private const double LongestBacktrack = 0.4, ShortestBacktrack = 0.1;

    // Below this share of the length that the radius allows, the direction is at fault.
    private const double LeastLength = 3e-3;

    // After a short step the next is tried at this many times its length: the second if it took backtracking.
    private const double LengthGrowth = 3, GrowthAfterBacktracking = 1.5;

    // So many jammed steps in a row will not come free.
    private const int MostJams = 20;

    private readonly StepFilter filter = new(context.Caution);
    private readonly TrustRadius radius = new(context.Caution);
    private double firstLength = 1;
    private int jams;

    public Stride Last { get; private set; } = new(Share: 1, Distance: 0, IsWhole: true, Gain: 0);

    public bool IsJammed => jams > MostJams;

    /// <summary>Leaves the next step room for little more than closing the gaps.</summary>
    public void Halt(double gap) => radius.Halt(gap);

    /// <summary>Takes one step. Returns a verdict, back at the point before, if there is none to take.</summary>
    public Verdict? Advance(double barrier, double gap)
    {
        // The first targets need not meet the coupling constraints, so there is nothing to hold the first step against.
        bool isFirst = !targets.Master.HasBegun;
        var here = targets.Standing;

        // A subproblem that stalls may be outside its constraints, where its merit says nothing. One on a kink does so all along.
        var tolerable = targets.Reply.Worst.Outcome == SolverOutcome.Stalled ? SolverOutcome.Stalled : SolverOutcome.NearlyConverged;
        step.Hold(gap);
        var (master, length) = Aim(barrier, here.Gap, isFirst);
        var setback = Setback.None;
        while (master.Outcome <= SolverOutcome.NearlyConverged)
        {
            var trial = Try(length, tolerable);
            if (trial is { } solved && (filter.Accepts(here, solved, length, master.Distance, isFirst) || IsPardoned(here, solved)))
            {
                Learn(master, length, setback, solved, gain: isFirst ? 0 : Math.Abs(here.MeritAt(solved.Barrier) - solved.Merit));
                return null;
            }

            targets.Memory = Memory.Revert;
            if (!context.Rounds.Allow())
                return GiveUp(Verdict.Limit);
            if ((setback == Setback.None || trial is null) && weights.TieStrays(step.Before, step.Asked))
            {
                setback |= Setback.Tied;
            }
            else if (!isFirst && radius.Shrinks(master, length, here.Gap, targets.Reply.ShortestShare))
            {
                setback |= Setback.Shrunk;
                (master, length) = Aim(barrier, here.Gap, isFirst);
            }
            else
            {
                setback |= Setback.Backtracked;
                length *= Math.Clamp(targets.Reply.ShortestShare, ShortestBacktrack, LongestBacktrack);
                if (length < LeastLength * radius.LengthOf(master))
                    return GiveUp(Verdict.Stalled);
            }
        }

        return GiveUp(Verdict.OnSubproblem(-1, master.Outcome));
    }

    /// <summary>Jammed steps that fail lead only further astray.</summary>
    private bool IsPardoned(in Standing here, in Standing trial) => targets.Reply.ShortestShare >= Stride.JammedShare && filter.Pardons(here, trial);

    private (MasterStep Master, double Length) Aim(double barrier, double gap, bool isFirst)
    {
        var master = step.Find(barrier, radius.ForDamping(gap));
        weights.Rescale(step.Rescaling);
        return (master, isFirst ? 1 : Math.Min(firstLength, radius.LengthOf(master)));
    }

    /// <summary>Null if a subproblem has ended worse than is tolerable.</summary>
    private Standing? Try(double length, SolverOutcome tolerable)
    {
        step.Place(length);
        weights.Apply();
        var (_, outcome) = targets.Approach(step.Asked);
        var trial = targets.Standing;
        return outcome <= tolerable && double.IsFinite(trial.Objective + trial.Inconsistency) ? trial : null;
    }

    private void Learn(in MasterStep master, double length, Setback setback, in Standing reached, double gain)
    {
        double share = targets.Reply.ShortestShare;

        // HasFlag would allocate in each round, until the JIT has optimized this method.
        bool hasBacktracked = (setback & Setback.Backtracked) != 0;
        bool hasShrunk = (setback & Setback.Shrunk) != 0;
        Last = new Stride(share * Math.Min(1, length / radius.LengthOf(master)), master.Distance, !master.IsDamped && length == 1, gain / reached.Unit);
        jams = Last.IsJammed ? jams + 1 : 0;
        firstLength = Math.Min(1, hasBacktracked ? GrowthAfterBacktracking * length : LengthGrowth * firstLength);
        if (hasBacktracked)
            radius.NoteBacktracking(length * master.Distance, share);
        else if (!hasShrunk && !Last.IsWhole)
            radius.Grow(reached.Gap);
        if (setback == Setback.None)
            radius.NoteArrival(length * master.Distance, reached.Gap);
        weights.Loosen();
    }

    private Verdict GiveUp(Verdict verdict)
    {
        step.GoBack();
        if (targets.Memory == Memory.Revert)
            context.Rounds.Ask(new RevertRequest(context.Formulation), context.Formulation.HostedBlocks);
        return context.Rounds.Allow() ? verdict : Verdict.Limit;
    }

    /// <summary>What rejected trials of one step have led to.</summary>
    [Flags]
    private enum Setback
    {
        None = 0,
        Tied = 1,
        Shrunk = 2,
        Backtracked = 4,
    }
}

/// <summary>A step that was taken.</summary>
/// <param name="Share">How much of what the radius allowed the slowest subsystem went.</param>
/// <param name="Distance">The largest relative move of a target, at its full length.</param>
/// <param name="IsWhole">Whether it was neither damped nor cut short.</param>
/// <param name="Gain">How much it changed the merit, scaled.</param>
internal readonly record struct Stride(double Share, double Distance, bool IsWhole, double Gain)
{
    /// <summary>A subsystem that goes less than this share of the way is jammed against its bounds.</summary>
    public const double JammedShare = 0.05;

    public bool IsJammed => Share < JammedShare;

    /// <summary>How far the targets may still be from where the models want them.</summary>
    public double Withheld => IsWhole ? 0 : Distance;
}
