using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>
/// The safe inner loop: with multipliers and weights held, trust-region Newton steps on the targets minimize the relaxed
/// problem 7. Its objective is known exactly after each round, so a poor step is seen and taken back.
/// </summary>
internal sealed class TargetDescent(CoordinationContext context, Targets targets)
{
    private const int MostRounds = 60;
    private const int MostAttempts = 16;

    private readonly SolveReply reply = targets.Reply;
    private readonly MasterProblem master = targets.Master;
    private readonly double[] predicted = new double[targets.Stiffness.Length];
    private TargetModel best = new(context.Formulation, targets.Master.StateLength);
    private TargetModel trial = new(context.Formulation, targets.Master.StateLength);

    /// <summary>The multipliers in balance that the model predicts at the minimum.</summary>
    public double[] Balanced => predicted;

    /// <summary>How often the minimum was not reached.</summary>
    public int Failures { get; private set; }

    /// <summary>One round at the master's targets. A subproblem that fails there is tied tighter to them, and asked again.</summary>
    public Verdict? Settle()
    {
        for (int attempt = 0; context.Rounds.Allow(); attempt++)
        {
            targets.ApplyWeights();
            var (block, outcome) = targets.Solve();
            if (outcome > SolverOutcome.Unbounded || attempt == MostAttempts)
                return reply.VerdictOn(block, outcome > SolverOutcome.Unbounded ? outcome : SolverOutcome.Stalled);
            if (outcome <= SolverOutcome.NearlyConverged || !StiffenStrays())
            {
                if (outcome < SolverOutcome.Unbounded)
                    return null;

                // An objective that falls without limit proves something only at targets that all the others can meet.
                if (!MoveToTheOthers())
                    return reply.VerdictOn(block, outcome);
            }

            targets.Memory = Memory.Revert;
        }

        return Verdict.Limit;
    }

    /// <summary>Returns null with the subsystems' replies and the master's targets at the minimum, or a verdict.</summary>
    public Verdict? Minimize()
    {
        if (Settle() is { } failure)
            return failure;
        best.Read(reply, master, double.NaN);
        targets.Memory = Memory.Keep;
        var trustRegion = new TrustRegion();
        var quality = StepQuality.Best;
        for (int spent = 0; ; spent++)
        {
            var (inconsistency, penalty) = targets.Inconsistency;
            if (quality == StepQuality.Best && targets.HaveRunAway)
                return Verdict.OnRunaway(inconsistency);
            var step = master.Step(quality == StepQuality.Tentative ? trial : best, targets.Settings, trustRegion.Radius);
            if (step.Outcome > SolverOutcome.NearlyConverged)
                return reply.VerdictOn(-1, step.Outcome);
            bool isStuck = trustRegion.Radius < 1e-10 || spent >= MostRounds;
            Failures = isStuck ? Failures + 1 : Failures;
            if (isStuck || (quality == StepQuality.Best && IsDone(step, penalty)) || !context.Rounds.Allow())
            {
                best.Predict(master.Targets, predicted);
                master.Restore(best.Master);
                if (quality == StepQuality.Best)
                    return null;
                targets.Memory = Memory.Revert;
                return Settle();
            }

            bool solved = targets.Solve().Outcome <= SolverOutcome.Stalled;
            trial.Read(reply, master, step.OwnValue);
            quality = trustRegion.Judge(step, solved ? trial.Merit : double.NaN, 1e-13 * trial.MeritSize + 1e-2 * targets.Barrier);
            if (quality == StepQuality.Best)
                (best, trial) = (trial, best);
            targets.Memory = quality switch { StepQuality.Best => Memory.Keep, StepQuality.Tentative => Memory.Continue, _ => Memory.Revert };
        }
    }

    /// <summary>The inner loop is done when what it still promises is small beside what the penalties and the barrier distort.</summary>
    private bool IsDone(in MasterStep step, double penalty)
    {
        double distortion = 0.1 * (penalty + targets.Barrier * Math.Max(1, predicted.Length)) + 1e-13 * best.MeritSize;
        return step.Distance < 1e-12 || step.Promise <= (step.IsDamped ? 1e-2 : 1) * distortion;
    }

    /// <summary>Stiffens the ports of blocks that failed far from their targets, and says whether there were any.</summary>
    private bool StiffenStrays()
    {
        bool stiffened = false;
        var ports = context.Formulation.Wiring.Ports;
        for (int port = 0; port < ports.Length; port++)
        {
            var outcome = reply.Blocks[ports[port].Block].Outcome;
            if (outcome > SolverOutcome.NearlyConverged && !(targets.Gap(port) < (outcome == SolverOutcome.Unbounded ? Verdict.AgreeingGap : 10)))
                stiffened |= targets.Stiffen(port, 30);
        }

        return stiffened;
    }

    /// <summary>Moves targets to the ports of solved blocks that miss them, and says whether there were any.</summary>
    private bool MoveToTheOthers()
    {
        bool moved = false;
        var ports = context.Formulation.Wiring.Ports;
        for (int port = 0; port < ports.Length; port++)
        {
            if (reply.Blocks[ports[port].Block].Outcome == SolverOutcome.Unbounded || targets.Gap(port) < Verdict.AgreeingGap)
                continue;
            master.Move(ports[port].Target, reply.Values[port]);
            targets.Stiffen(port, 30);
            moved = true;
        }

        return moved;
    }
}
