using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Numerics.InteriorPoint;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Newton;

/// <summary>
/// The default method: Newton steps on targets and multipliers together, each as long as a filter accepts. Where no
/// length will do, or none gets anywhere, it stalls.
/// </summary>
internal sealed class NewtonCoordination : ICoordinationMethod
{
    // Stiffening a subproblem so often covers all weights.
    private const int MostFirstRounds = 16;

    // Scaled multipliers explode where the subsystems' linearizations contradict each other. While a gap is open, that shows sooner.
    private const double ExplodedMultiplier = 1e8, ExplodedAtOpenGap = 1e5, OpenGap = 0.01;

    // But stiff subsystems have such multipliers on their way. Their gaps still fall to this share within so many steps.
    private const double Closing = 0.9;
    private const int StepsToClose = 12;

    // So many rounds without the error halving: the subsystems' models are poor.
    private const int MostIdleRounds = 40;

    // Newton's method needs no more to finish. Toward an asymptote it would take whole steps for ever.
    private const int MostArrivingSteps = 12;

    // After a runaway: a gap within what a trail takes for feasible, and the Newton steps that may be spent on it.
    private const double ClosedGap = 3e-10;
    private const int MostClosingSteps = 12;

    private readonly CoordinationContext context;
    private readonly SolveReply reply;
    private readonly Targets targets;
    private readonly Weights weights;
    private readonly Assessment assessment;
    private readonly NewtonStep step;
    private readonly LineSearch search;
    private readonly BarrierSchedule barrier;
    private readonly Patience patience;
    private double leastGaps = double.PositiveInfinity;
    private int arrivingSteps, closingSteps, stepsSinceClosing;

    public NewtonCoordination(CoordinationContext context)
    {
        this.context = context;
        targets = new Targets(context);
        reply = targets.Reply;
        weights = new Weights(context, targets);
        assessment = new Assessment(context, targets, this);
        step = new NewtonStep(context, targets, assessment);
        search = new LineSearch(context, targets, weights, step);
        barrier = new BarrierSchedule(context, targets, assessment);
        patience = new Patience(context.Rounds, MostIdleRounds);
    }

    public Agreement Agreement => targets.Master.Agreement(targets.Objective);

    public Verdict Run()
    {
        var verdict = (context.IsInLockstep ? new Lockstep(context, targets, assessment).Run() : null) ?? Begin();
        double imbalance = targets.Master.TargetCount > 0 ? 1 : 0;
        while (verdict is null)
        {
            var gaps = targets.Gaps();
            verdict = assessment.EndOuterIteration(gaps.Largest, imbalance)
                ?? Obstacle(gaps)
                ?? search.Advance(NextBarrier(gaps), gaps.Largest);
            imbalance = Math.Max(search.Last.Withheld, assessment.Imbalance(reply.Multipliers, step.Multipliers));
        }

        return closingSteps > 0 && verdict.Status == SolveStatus.Stalled ? Verdict.Runaway : verdict;
    }

    public LinkState StateOf(int link) => context.Formulation.Wiring.LinkEnds[link] is var (from, to, _) && context.Scales.Ports[to] is var scale
        ? new LinkState(scale * (from == Wiring.AtTarget ? targets.Of(to) : reply.Values[from]), scale * reply.Values[to])
        : default;

    public double[][] Save()
    {
        // With these estimates, the saved solutions are also the solutions at the master's targets.
        double[] master = new double[targets.Master.StateLength];
        targets.Master.Save(master);
        double[] estimates = [.. reply.Multipliers.Select((multiplier, port) => multiplier - (reply.Values[port] - targets.Of(port)) / targets.SoftnessOf(port))];
        return [master, estimates, targets.Stiffness, [targets.ObjectiveScale, targets.Barrier]];
    }

    public void Restore(double[][] state)
    {
        targets.Master.Restore(state[0]);
        state[1].CopyTo(targets.Estimates, 0);
        state[2].CopyTo(targets.Stiffness, 0);
        targets.ObjectiveScale = state[3][0];
        targets.Barrier = state[3][1];
    }

    /// <summary>The first round, at the first targets. A subproblem that runs off is tied tighter, and asked again.</summary>
    private Verdict? Begin()
    {
        weights.Apply();
        for (int round = 1; context.Rounds.Allow(); round++)
        {
            var (block, outcome) = targets.Solve();
            bool hasRunOff = outcome is SolverOutcome.Stalled or SolverOutcome.Unbounded || targets.HaveRunAway;
            if (!hasRunOff || round == MostFirstRounds || !weights.TieRunaways())
                return outcome > SolverOutcome.Stalled ? reply.VerdictOn(block, outcome) : null;
            targets.Memory = Memory.Revert;
        }

        return Verdict.Limit;
    }

    /// <summary>Each change would open the gaps again, so none comes while those of a runaway are closed.</summary>
    private double NextBarrier(in Gaps gaps) => closingSteps > 0 ? targets.Barrier : barrier.Next(search.Last, gaps);

    /// <summary>Steps that nothing holds back may be coming to an optimum, however far that is from the start.</summary>
    private bool MayBeArriving() => closingSteps == 0 && search.Last is { IsWhole: true, Distance: > 0 } && arrivingSteps++ < MostArrivingSteps;

    private Verdict? Obstacle(in Gaps gaps)
    {
        if (!context.Rounds.Allow())
            return Verdict.Limit;
        if (targets.HaveRunAway && !MayBeArriving())
        {
            // Only a feasible design says anything of where this leads, so the gaps are closed first.
            search.Halt(gaps.Largest);
            return gaps.Largest < ClosedGap || ++closingSteps > MostClosingSteps ? Verdict.Runaway : null;
        }

        if (patience.Note(Math.Max(gaps.Largest, targets.Barrier)))
            targets.Master.NoteProgress();
        stepsSinceClosing = gaps.Sum < Closing * leastGaps ? 0 : stepsSinceClosing + 1;
        leastGaps = stepsSinceClosing == 0 ? gaps.Sum : leastGaps;
        double exploded = gaps.Largest > OpenGap && stepsSinceClosing >= StepsToClose ? ExplodedAtOpenGap : ExplodedMultiplier;
        return patience.HasRunOut || search.IsJammed || Vectors.Largest(reply.Multipliers) > exploded ? Verdict.Stalled : null;
    }
}
