using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>
/// The fast outer loop. Each round moves targets and multipliers together, by one Newton step on the subsystems'
/// sensitivities; for the multipliers that is equation 24 with a far larger weight, applied to the model. Each subsystem
/// goes only as far toward the new values as its own bounds let that model hold. Nothing here guarantees convergence,
/// so it keeps its best point and gives up when that stops improving.
/// </summary>
internal sealed class NewtonSteps(CoordinationContext context, Targets targets, Assessment assessment)
{
    // The boost is how much stiffer the links are in the model than in the subproblems.
    private const double UsualBoost = 1e4, BoostChange = 30;
    private const double LeastSoftness = 1e-11;

    // Limits on one step: the factor by which multipliers may grow, and the relative move of a target.
    private const double LongestDualStep = 10;
    private const double LeastRadius = 0.1, FirstRadius = 2, LargestRadius = 100;

    // A subsystem that went less than this share of the way is jammed against its bounds.
    private const double JammedShare = 0.05;

    // Rounds without progress before giving up. One that a subsystem cut short counts half.
    private const double Patience = 8;

    private readonly SolveReply reply = targets.Reply;
    private readonly TargetModel model = new(context.Formulation, targets.Master.StateLength);
    private readonly double[] softness = new double[targets.Stiffness.Length], asked = new double[targets.Stiffness.Length];
    private readonly double[] keptMaster = new double[targets.Master.StateLength], keptMultipliers = new double[targets.Stiffness.Length];
    private readonly double[] approached = new double[targets.Stiffness.Length];
    private (double ObjectiveScale, double Barrier) keptSettings;
    private bool isTravelling;
    private double boost = double.PositiveInfinity, radius = FirstRadius;

    // The least error of any point kept by a step. It only falls, so the safeguard cannot be undone for ever.
    private double record = double.PositiveInfinity;

    /// <summary>Steps on from the latest round. Returns the verdict; or null, back at the best point, if progress stops.</summary>
    public Verdict? Run(double imbalance)
    {
        double least = double.PositiveInfinity, leastObjective = double.PositiveInfinity, idle = 0, miss = imbalance;
        Keep();
        while (true)
        {
            var (inconsistency, penalty) = targets.Inconsistency;
            if (assessment.EndOuterIteration(inconsistency, imbalance) is { } verdict)
                return verdict;

            double error = Math.Max(Math.Max(inconsistency, miss), targets.Barrier), share = ShortestShare();
            bool isLower = inconsistency < 1e-3 && targets.Objective < leastObjective - 1e-4 * Math.Abs(targets.Objective);
            idle = error < 0.9 * least || isLower ? 0 : idle + (share < 1 ? 0.5 : 1);
            (least, leastObjective) = (Math.Min(least, error), isLower ? targets.Objective : leastObjective);
            if (error < 0.9 * record)
            {
                record = error;
                Keep();
            }

            // The latest point is the most advanced, unless its step has torn the copies apart.
            if (!context.Rounds.Allow())
                return inconsistency <= Math.Max(0.01, record) ? Verdict.Limit : StopAtKept();
            if (targets.HaveRunAway && Verdict.OnRunaway(inconsistency) is { } runaway)
                return runaway;
            if (idle >= Patience || Vectors.Largest(reply.Multipliers) > 1e8 || targets.HaveRunAway)
                return GoBack();

            var step = Step(NextBarrier(penalty, share), inconsistency);
            if (step.Outcome == SolverOutcome.Infeasible && !targets.Master.WasFeasible)
                return ShowLeastViolation();
            if (step.Outcome > SolverOutcome.NearlyConverged || targets.Approach(approached).Outcome > SolverOutcome.Stalled)
                return context.Rounds.Allow() ? GoBack() : StopAtKept();
            isTravelling = step.IsDamped && step.Distance > 0.1;
            radius = NextRadius(step, inconsistency, targets.Inconsistency.Largest);

            // Progress is measured against the largest multiplier, since among many a small one is always changing its sign.
            double held = step.IsDamped ? step.Distance : 0;
            imbalance = Math.Max(held, assessment.Imbalance(reply.Multipliers, asked));
            miss = Math.Max(held, assessment.Imbalance(reply.Multipliers, asked, Math.Max(1, Vectors.Largest(asked))));
        }
    }

    /// <summary>A full step that tears the copies apart went beyond its model. One that the radius cut short and that all could follow did not.</summary>
    private double NextRadius(in MasterStep step, double before, double after)
    {
        if (after > Math.Max(0.1, 3 * before) && ShortestShare() > 0.5)
            return Math.Max(LeastRadius, 0.3 * Math.Min(radius, step.Distance));
        return step.IsDamped && after < 1e-3 ? Math.Min(LargestRadius, 2 * radius) : Math.Min(FirstRadius, after < 0.03 ? 2 * radius : radius);
    }

    /// <summary>The barrier parameter follows the inconsistency down. It waits while the targets travel, and rises to free a jammed subsystem.</summary>
    private double NextBarrier(double penalty, double share)
    {
        double barrier = targets.Barrier, final = assessment.FinalBarrier;
        if (softness.Length == 0)
            return final;
        double lowest = share < JammedShare || isTravelling ? barrier : barrier * Math.Min(0.2, 3 * Math.Sqrt(barrier));
        double highest = share < JammedShare ? Math.Max(barrier, Math.Min(InteriorPointSolver.FirstBarrier, 3 * barrier)) : barrier;
        return Math.Max(final, Math.Clamp(penalty / softness.Length, lowest, highest));
    }

    /// <summary>
    /// The links of the model stiffen as the inconsistency falls, which makes convergence superlinear. They soften again,
    /// down to equation 24 itself, wherever the multipliers would leap: the subsystems' linearizations then contradict each other.
    /// </summary>
    private MasterStep Step(double barrier, double inconsistency)
    {
        double barrierChange = barrier - targets.Barrier, size = Math.Max(1, Vectors.Largest(reply.Multipliers));
        targets.Barrier = barrier;
        boost = Math.Min(BoostChange * boost, Math.Max(UsualBoost, size / Math.Max(inconsistency, LeastSoftness)));

        // Rounding in a target, divided by the softness, is noise in the multipliers.
        double accuracy = Math.Max(context.Options.Tolerance, 0.01 * inconsistency);
        double leastSoftness = Math.Max(LeastSoftness, 1e-14 / (accuracy * Math.Max(assessment.Unit, Vectors.Largest(reply.Multipliers))));
        MasterStep step;
        for (; ; boost = Math.Max(1, boost / BoostChange), targets.Master.Restore(model.Master))
        {
            model.Read(reply, targets.Master, double.NaN);
            for (int port = 0; port < softness.Length; port++)
                softness[port] = Math.Max(targets.Softness[port] / boost, Math.Min(targets.Softness[port], leastSoftness * targets.Size(port) * targets.Size(port)));
            model.Restate(reply, targets.Softness, softness, barrierChange);
            step = targets.Master.Step(model, targets.Settings, radius);
            model.Predict(targets.Master.Targets, asked);
            if (boost == 1 || step.Outcome > SolverOutcome.Stalled || (step.Outcome < SolverOutcome.Stalled && Vectors.Largest(asked) <= LongestDualStep * size))
                break;
        }

        if (inconsistency < 1e-13)
            targets.Loosen();
        double factor = assessment.RescaleObjective();
        for (int port = 0; port < softness.Length; port++)
        {
            approached[port] = targets.Of(port) + softness[port] * (asked[port] - reply.Multipliers[port]);
            targets.Estimates[port] = asked[port] *= factor;
        }

        targets.ApplyWeights();
        return step;
    }

    /// <summary>No targets meet the coupling constraints. The subsystems go to those that come nearest, so that the result shows the true gap.</summary>
    private Verdict ShowLeastViolation()
    {
        for (int port = 0; port < softness.Length; port++)
            targets.Stiffen(port, 1e5);
        Array.Clear(targets.Estimates);
        targets.ApplyWeights();
        targets.Barrier = Math.Min(targets.Barrier, 1e-6);
        targets.Solve();
        return Verdict.OnSubproblem(-1, SolverOutcome.Infeasible);
    }

    private double ShortestShare()
    {
        double share = 1;
        foreach (ref readonly var block in reply.Blocks.AsSpan())
            share = Math.Min(share, block.Share);
        return share;
    }

    private void Keep()
    {
        targets.Master.Save(keptMaster);
        reply.Multipliers.CopyTo(keptMultipliers, 0);
        keptSettings = (targets.ObjectiveScale, targets.Barrier);
        targets.Memory = Memory.Keep;
    }

    private Verdict StopAtKept()
    {
        GoBack();
        if (targets.Memory == Memory.Revert)
            context.Rounds.Ask(new RevertRequest(context.Formulation), context.Formulation.HostedBlocks);
        return Verdict.Limit;
    }

    private Verdict? GoBack()
    {
        targets.Master.Restore(keptMaster);
        keptMultipliers.CopyTo(targets.Estimates, 0);
        (targets.ObjectiveScale, targets.Barrier) = keptSettings;
        targets.Memory = targets.Memory == Memory.Keep ? Memory.Keep : Memory.Revert;
        return null;
    }
}
