using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Subproblems.Hosting;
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

    // A relative gap below this is agreement enough to call a falling objective unbounded.
    private const double Agreeing = 1e-3;

    private readonly Exchange exchange = context.Rounds.Exchange;
    private readonly MasterProblem master = targets.Master;
    private readonly double[] predicted = new double[targets.Stiffness.Length];
    private TargetModel best = new(context.Rounds.Formulation, targets.Master.StateLength);
    private TargetModel trial = new(context.Rounds.Formulation, targets.Master.StateLength);

    /// <summary>The multipliers in balance that the model predicts at the minimum.</summary>
    public double[] Balanced => predicted;

    /// <summary>How often the minimum was not reached.</summary>
    public int Failures { get; private set; }

    /// <summary>One round at the master's targets. A subproblem that fails there is tied tighter to them, and asked again.</summary>
    public Ending? Settle()
    {
        for (int attempt = 0; context.Rounds.Allow(); attempt++)
        {
            targets.ApplyWeights();
            var (block, outcome) = targets.Solve();
            if (outcome > SolverOutcome.Unbounded || attempt == MostAttempts)
                return context.EndingOf(block, outcome > SolverOutcome.Unbounded ? outcome : SolverOutcome.Stalled);
            if (outcome <= SolverOutcome.NearlyConverged || !StiffenStrays())
            {
                if (outcome < SolverOutcome.Unbounded)
                    return null;

                // An objective that falls without limit proves something only at targets that all the others can meet.
                if (!MoveToTheOthers())
                    return context.EndingOf(block, outcome);
            }

            targets.Memory = Memory.Revert;
        }

        return new Ending(SolveStatus.Limit);
    }

    /// <summary>Returns null with the subsystems' replies and the master's targets at the minimum, or an ending.</summary>
    public Ending? Minimize()
    {
        if (Settle() is { } failure)
            return failure;
        best.Read(exchange, master, double.NaN);
        targets.Memory = Memory.Keep;
        var trustRegion = new TrustRegion();
        var verdict = Verdict.Best;
        for (int spent = 0; ; spent++)
        {
            var (inconsistency, penalty) = targets.Inconsistency;
            if (verdict == Verdict.Best && targets.HaveRunAway)
                return inconsistency < Agreeing ? new Ending(SolveStatus.Unbounded) : null;
            var step = master.Step(verdict == Verdict.Tentative ? trial : best, exchange.Settings, trustRegion.Radius);
            if (step.Outcome > SolverOutcome.NearlyConverged)
                return context.EndingOf(-1, step.Outcome);
            bool isStuck = trustRegion.Radius < 1e-10 || spent >= MostRounds;
            Failures = isStuck ? Failures + 1 : Failures;
            if (isStuck || (verdict == Verdict.Best && IsDone(step, penalty)) || !context.Rounds.Allow())
            {
                best.Predict(master.Targets, predicted);
                master.Restore(best.Master);
                if (verdict == Verdict.Best)
                    return null;
                targets.Memory = Memory.Revert;
                return Settle();
            }

            bool solved = targets.Solve().Outcome <= SolverOutcome.Stalled;
            trial.Read(exchange, master, step.OwnValue);
            verdict = trustRegion.Judge(step, solved ? trial.Merit : double.NaN, 1e-13 * trial.MeritSize + 1e-2 * targets.Barrier);
            if (verdict == Verdict.Best)
                (best, trial) = (trial, best);
            targets.Memory = verdict switch { Verdict.Best => Memory.Keep, Verdict.Tentative => Memory.Continue, _ => Memory.Revert };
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
        var ports = context.Rounds.Formulation.Wiring.Ports;
        for (int port = 0; port < ports.Length; port++)
        {
            var outcome = exchange.Replies[ports[port].Block].Outcome;
            if (outcome > SolverOutcome.NearlyConverged && !(targets.Gap(port) < (outcome == SolverOutcome.Unbounded ? Agreeing : 10)))
                stiffened |= targets.Stiffen(port, 30);
        }

        return stiffened;
    }

    /// <summary>Moves targets to the ports of solved blocks that miss them, and says whether there were any.</summary>
    private bool MoveToTheOthers()
    {
        bool moved = false;
        var ports = context.Rounds.Formulation.Wiring.Ports;
        for (int port = 0; port < ports.Length; port++)
        {
            if (exchange.Replies[ports[port].Block].Outcome == SolverOutcome.Unbounded || targets.Gap(port) < Agreeing)
                continue;
            master.Move(ports[port].Target, exchange.Values[port]);
            targets.Stiffen(port, 30);
            moved = true;
        }

        return moved;
    }
}
