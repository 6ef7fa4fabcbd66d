using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.InteriorPoint;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>
/// The safe inner loop: with multipliers and weights held, trust-region Newton steps on the targets minimize the relaxed
/// problem 7. Its objective is known exactly after each round, so a poor step is seen and taken back.
/// </summary>
internal sealed class TargetDescent(CoordinationContext context, Targets targets)
{
    private const int MostRounds = 100;
    private const double Kappa = 0.1, KappaMu = 0.1;

    private readonly Exchange exchange = context.Rounds.Exchange;
    private readonly MasterProblem master = targets.Master;
    private readonly double[] predicted = new double[targets.Stiffness.Length];
    private TargetModel best = new(context.Rounds.Formulation, targets.Master.StateLength);
    private TargetModel trial = new(context.Rounds.Formulation, targets.Master.StateLength);

    /// <summary>The multipliers in balance that the model predicts at the minimum.</summary>
    public double[] Balanced => predicted;

    /// <summary>One round at the master's targets. A subproblem that fails there is tied tighter to them, and asked again.</summary>
    public Ending? Settle()
    {
        while (context.Rounds.Allow())
        {
            targets.ApplyWeights();
            var (block, outcome) = targets.Solve();
            if (outcome <= SolverOutcome.NearlyConverged)
                return null;
            if (outcome > SolverOutcome.Unbounded || !StiffenStrays())
                return context.EndingOf(block, outcome);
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
            if (verdict == Verdict.Best && master.HasRunAway)
                return inconsistency < 1e-3 ? new Ending(SolveStatus.Unbounded) : null;
            var step = master.Step(verdict == Verdict.Tentative ? trial : best, exchange.Settings, trustRegion.Radius);
            if (step.Outcome > SolverOutcome.NearlyConverged)
                return context.EndingOf(-1, step.Outcome);
            bool isStuck = trustRegion.Radius < 1e-10 || spent >= MostRounds;
            if (isStuck || (verdict == Verdict.Best && IsDone(step, penalty)) || !context.Rounds.Allow())
            {
                best.Predict(master.Targets, predicted);
                master.Restore(best.Master);
                if (verdict == Verdict.Best)
                    return null;
                targets.Memory = Memory.Revert;
                return Settle();
            }

            bool solved = targets.Solve().Outcome <= SolverOutcome.NearlyConverged;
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
        double distortion = Kappa * penalty + KappaMu * targets.Barrier * Math.Max(1, predicted.Length) + 1e-13 * best.MeritSize;
        return step.Distance < 1e-12 || step.Promise <= (step.IsDamped ? 1e-2 : 1) * distortion;
    }

    /// <summary>Stiffens the ports of the blocks that failed. Returns false if that cannot be the cure.</summary>
    private bool StiffenStrays()
    {
        bool stiffened = false;
        for (int index = 0; index < exchange.Replies.Length; index++)
        {
            var (block, outcome) = (context.Rounds.Formulation.Blocks[index], exchange.Replies[index].Outcome);
            double gap = 0;
            for (int port = block.FirstPort; port < block.EndPort && outcome > SolverOutcome.NearlyConverged; port++)
            {
                gap = Math.Max(gap, targets.Gap(port));
                stiffened |= targets.Stiffen(port, 30);
            }

            // Its objective falls without limit although it meets its targets.
            if (outcome == SolverOutcome.Unbounded && gap < 1e-3)
                return false;
        }

        return stiffened;
    }
}
