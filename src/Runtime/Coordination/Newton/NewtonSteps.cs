using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.InteriorPoint;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>
/// The fast outer loop. Each round moves targets and multipliers together, by one Newton step on the subsystems'
/// sensitivities; for the multipliers that is equation 24 with a far larger weight, applied to the model. Each subsystem
/// goes only as far toward the new values as its own bounds let that model hold. Nothing here guarantees convergence,
/// so it keeps its best point and gives up when that stops improving.
/// </summary>
internal sealed class NewtonSteps(CoordinationContext context, Targets targets, Assessment assessment)
{
    // How much stiffer the links are in the model than in the subproblems.
    private const double Boost = 1e5;
    private const double LeastSoftness = 1e-12;
    private const double Radius = 2;
    private const double Patience = 8, MuShare = 1, MuFall = 0.2, MuFast = 10, AlphaMin = 0.1, Up = 1;

    private readonly Exchange exchange = context.Rounds.Exchange;
    private readonly TargetModel model = new(context.Rounds.Formulation, targets.Master.StateLength);
    private readonly double[] softness = new double[targets.Stiffness.Length], asked = new double[targets.Stiffness.Length];
    private readonly double[] keptMaster = new double[targets.Master.StateLength], keptMultipliers = new double[targets.Stiffness.Length];
    private SolveSettings keptSettings;

    // The least error of any point kept by a step. It only falls, so the safeguard cannot be undone for ever.
    private double record = double.PositiveInfinity;

    /// <summary>Steps on from the latest round. Returns the ending; or null, back at the best point, if progress stops.</summary>
    public Ending? Run(double imbalance)
    {
        double least = double.PositiveInfinity, leastObjective = double.PositiveInfinity, idle = 0;
        Keep();
        while (true)
        {
            var (inconsistency, penalty) = targets.Inconsistency;
            if (assessment.EndOuterIteration(inconsistency, imbalance) is { } ending)
                return ending;

            double error = Math.Max(Math.Max(inconsistency, imbalance), targets.Barrier), share = ShortestShare();
            bool isLower = inconsistency < 1e-3 && targets.Objective < leastObjective - 1e-4 * Math.Abs(targets.Objective);
            idle = error < 0.9 * least || isLower ? 0 : idle + (share < 1 ? 0.5 : 1);
            (least, leastObjective) = (Math.Min(least, error), isLower ? targets.Objective : leastObjective);
            if (error < 0.9 * record)
            {
                record = error;
                Keep();
            }

            if (!context.Rounds.Allow())
                return new Ending(SolveStatus.Limit);
            if (idle >= Patience || targets.Master.HasRunAway)
                return GoBack();

            var step = Step(NextBarrier(penalty, share));
            if (step.Outcome == SolverOutcome.Infeasible && double.IsNaN(step.Promise) && !targets.Master.WasFeasible)
                return context.EndingOf(-1, step.Outcome);
            if (step.Outcome > SolverOutcome.NearlyConverged || targets.Solve(isCautious: true).Outcome > SolverOutcome.NearlyConverged)
                return context.Rounds.Allow() ? GoBack() : new Ending(SolveStatus.Limit);
            imbalance = Math.Max(assessment.Imbalance(exchange.Multipliers, asked), step.IsDamped ? step.Distance : 0);
        }
    }

    /// <summary>The barrier parameter follows the inconsistency down, and waits for subsystems that could go only a little of the way.</summary>
    private double NextBarrier(double penalty, double share)
    {
        double barrier = targets.Barrier, final = assessment.FinalBarrier;
        if (softness.Length == 0)
            return final;
        double fastest = barrier * Math.Min(MuFall, MuFast * Math.Sqrt(barrier));
        return Math.Max(final, Math.Clamp(MuShare * penalty / softness.Length, share < AlphaMin ? barrier : fastest, Math.Max(barrier, Math.Min(0.1, Up * barrier))));
    }

    private MasterStep Step(double barrier)
    {
        model.Read(exchange, targets.Master, double.NaN);
        for (int port = 0; port < softness.Length; port++)
            softness[port] = Math.Max(LeastSoftness, exchange.Softness[port] / Boost);
        model.Restate(exchange, softness, barrier - targets.Barrier);
        targets.Barrier = barrier;
        var step = targets.Master.Step(model, exchange.Settings, Radius);
        model.Predict(targets.Master.Targets, asked);

        double factor = assessment.RescaleObjective();
        for (int port = 0; port < softness.Length; port++)
        {
            exchange.Targets[port] = targets.Of(port) + softness[port] * (asked[port] - exchange.Multipliers[port]);
            exchange.Estimates[port] = asked[port] *= factor;
        }

        targets.ApplyWeights();
        return step;
    }

    private double ShortestShare()
    {
        double share = 1;
        foreach (ref readonly var reply in exchange.Replies.AsSpan())
            share = Math.Min(share, reply.Share);
        return share;
    }

    private void Keep()
    {
        targets.Master.Save(keptMaster);
        exchange.Multipliers.CopyTo(keptMultipliers, 0);
        (keptSettings, targets.Memory) = (exchange.Settings, Memory.Keep);
    }

    private Ending? GoBack()
    {
        targets.Master.Restore(keptMaster);
        keptMultipliers.CopyTo(exchange.Estimates, 0);
        exchange.Settings = keptSettings;
        targets.Memory = targets.Memory == Memory.Keep ? Memory.Keep : Memory.Revert;
        return null;
    }
}
