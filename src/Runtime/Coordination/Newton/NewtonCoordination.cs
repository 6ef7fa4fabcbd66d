using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.InteriorPoint;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>The default method: the method of multipliers, with trust-region Newton steps on the targets as its inner loop.</summary>
internal sealed class NewtonCoordination : ICoordinationMethod
{
    private const double RunawayTarget = 1e10;
    private const double Kappa = 1, KappaMu = 1;

    private readonly CoordinationContext context;
    private readonly Rounds rounds;
    private readonly Exchange exchange;
    private readonly Wiring wiring;
    private readonly MasterProblem master;
    private readonly TargetPenalties penalties;
    private readonly TrustRegion trustRegion = new();
    private readonly Convergence convergence;
    private TargetModel best, tentative;
    private Memory memory = Memory.Continue;
    private bool hasBest;

    public NewtonCoordination(CoordinationContext context)
    {
        (this.context, rounds, exchange, wiring) = (context, context.Rounds, context.Rounds.Exchange, context.Rounds.Formulation.Wiring);
        master = new MasterProblem(context);
        penalties = new TargetPenalties(context, master.Targets);
        convergence = new Convergence(context);
        (best, tentative) = (new TargetModel(rounds.Formulation, master.StateLength), new TargetModel(rounds.Formulation, master.StateLength));
        penalties.SetBarrier(context.Start is not null ? WarmStart.Barrier : InteriorPointSolver.FirstBarrier);
    }

    public Agreement Agreement => master.Agreement;

    public Ending Run()
    {
        var step = new MasterStep(SolverOutcome.Converged, double.NaN, double.NaN, 0, false);
        while (rounds.Allow())
        {
            var (block, outcome) = SolveSubproblems();
            if (outcome > SolverOutcome.NearlyConverged && Recover(block, outcome, step) is { } failure)
                return failure;
            if (outcome > SolverOutcome.NearlyConverged && !hasBest)
                continue;

            var verdict = Judge(step, outcome);
            var model = verdict == Verdict.Tentative ? tentative : best;
            step = NextTargets(model);
            if (verdict == Verdict.Best && step.Outcome <= SolverOutcome.NearlyConverged && InnerLoopIsDone(step))
            {
                if (EndOuterIteration(ref step) is { } ending)
                    return ending;
            }

            if (step.Outcome > SolverOutcome.NearlyConverged)
                return context.EndingOf(-1, step.Outcome);
            if (verdict == Verdict.Best && Vectors.Largest(best.Master.AsSpan(0, master.TargetCount)) > RunawayTarget)
                return End(SolveStatus.Unbounded);
            if (trustRegion.Radius < 1e-13)
                return End(SolveStatus.Stalled);
        }

        return End(SolveStatus.Limit);
    }

    public LinkState StateOf(int link)
    {
        if (wiring.LinkEnds[link] is not var (from, to, toIsChild))
            return default;
        double scale = exchange.Scales[to], price = toIsChild ? -exchange.Multipliers[to] : exchange.Multipliers[from];
        return new LinkState(scale * (from == Wiring.AtTarget ? exchange.Targets[to] : exchange.Values[from]), scale * exchange.Values[to], price * exchange.Settings.ObjectiveScale / scale);
    }

    public double[][] Save() => [best.Master, .. penalties.Save()];

    public void Restore(double[][] state)
    {
        master.Restore(state[0]);
        penalties.Restore(state.AsSpan(1));
    }

    private (int Block, SolverOutcome Outcome) SolveSubproblems()
    {
        for (int port = 0; port < wiring.Ports.Length; port++)
            exchange.Targets[port] = master.Targets[wiring.Ports[port].Target];
        exchange.Settings = exchange.Settings with { Memory = memory };
        rounds.AskAll(Request.Solve);
        return rounds.Worst;
    }

    /// <summary>A subproblem that fails is usually one that strays too far from its targets. Returns the ending if that is not it.</summary>
    private Ending? Recover(int worst, SolverOutcome outcome, in MasterStep step)
    {
        if (outcome == SolverOutcome.Cancelled || (outcome is SolverOutcome.Infeasible or SolverOutcome.Undefined && !hasBest))
            return context.EndingOf(worst, outcome);
        bool stiffened = false;
        for (int index = 0; index < exchange.Replies.Length; index++)
        {
            var block = rounds.Formulation.Blocks[index];
            var own = exchange.Replies[index].Outcome;
            if (own <= SolverOutcome.NearlyConverged)
                continue;
            double gap = 0;
            for (int port = block.FirstPort; port < block.EndPort; port++)
                gap = Math.Max(gap, Math.Abs(exchange.Values[port] - exchange.Targets[port]) / Math.Max(1, Math.Abs(exchange.Targets[port])));
            if (own == SolverOutcome.Unbounded && gap < 1e-3)
                return context.EndingOf(index, own);
            if (!hasBest || (own == SolverOutcome.Unbounded || !(gap < 10)))
                stiffened |= penalties.Stiffen(block, master.Targets);
        }

        memory = Memory.Revert;
        if (stiffened && hasBest)
        {
            master.Restore(best.Master);
            hasBest = false;
            trustRegion.Judge(step, double.NaN, 0);
            trustRegion.Forget();
        }

        return stiffened || (hasBest && !double.IsNaN(best.MasterValue)) || (hasBest && trustRegion.Radius > 1e-6) ? null : context.EndingOf(worst, outcome);
    }

    private Verdict Judge(in MasterStep step, SolverOutcome outcome)
    {
        tentative.Read(exchange, master, hasBest ? step.OwnValue : double.NaN);
        double rounding = 1e-13 * tentative.MeritSize + 1e-2 * exchange.Settings.Barrier;
        var verdict = hasBest ? trustRegion.Judge(step, outcome > SolverOutcome.NearlyConverged ? double.NaN : tentative.Merit, rounding) : Verdict.Best;
        if (verdict == Verdict.Best)
            (best, tentative, hasBest) = (tentative, best, true);
        memory = verdict switch { Verdict.Best => Memory.Keep, Verdict.Tentative => Memory.Continue, _ => Memory.Revert };
        return verdict;
    }

    private MasterStep NextTargets(TargetModel model) => master.Step(model, exchange.Settings, trustRegion.Radius);

    /// <summary>The inner loop is done when what it still promises is small beside what the penalties and the barrier distort.</summary>
    private bool InnerLoopIsDone(in MasterStep step)
    {
        best.Predict(master.Targets, penalties.Predicted);
        double distortion = Kappa * penalties.Inconsistency(penalties.Predicted, master.Targets).Penalty + KappaMu * exchange.Settings.Barrier * Math.Max(1, wiring.Ports.Length);
        return step.Distance < 1e-9 || (step.Promise <= distortion + 1e-13 * best.MeritSize && (!step.IsDamped || step.Promise <= 1e-3 * distortion));
    }

    private Ending? EndOuterIteration(ref MasterStep step)
    {
        double objective = rounds.Objective + master.Objective, scale = exchange.Settings.ObjectiveScale, unit = context.Scales.ObjectiveUnit(objective);
        double inconsistency = penalties.Inconsistency(best.Multipliers, best.Master).Largest, imbalance = 0;
        for (int port = 0; port < wiring.Ports.Length; port++)
            imbalance = Math.Max(imbalance, Math.Abs(penalties.Predicted[port] - best.Multipliers[port]) / Math.Max(unit / scale, Math.Abs(best.Multipliers[port])));
        context.EndOuterIteration(objective, inconsistency, imbalance, penalties.LargestWeight);

        double finalBarrier = convergence.Tightening * context.FinalBarrier(objective, scale);
        if (exchange.Settings.Barrier <= 3 * finalBarrier)
        {
            double error = Math.Max(Math.Max(10 * inconsistency, imbalance), step.Promise <= 1e-3 * finalBarrier ? 0 : step.Distance);
            if (convergence.Test(error, AgreementAtBest) is { } ending)
                return ending;
            finalBarrier = Math.Min(exchange.Settings.Barrier, convergence.Tightening * context.FinalBarrier(objective, scale));
        }

        if (penalties.AreIrreconcilable)
            return End(SolveStatus.Infeasible);
        trustRegion.Forget();
        if (unit < 1e-4 * scale || unit > 1e3 * scale)
        {
            penalties.Rescale(unit);
            master.Restore(best.Master);
            hasBest = false;
            return null;
        }

        penalties.Update(best, master.Targets, step.Promise, finalBarrier);
        step = NextTargets(best);
        return null;
    }

    private Agreement AgreementAtBest()
    {
        return master.Agreement;
    }

    private Ending End(SolveStatus status)
    {
        if (hasBest)
            master.Restore(best.Master);
        return new Ending(status);
    }
}
