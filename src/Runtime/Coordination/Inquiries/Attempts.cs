using AlcLang.Runtime.Coordination.Checkpoints;
using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Coordination.StandIns;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination.Inquiries;

/// <summary>
/// Runs the attempts of one solve, each on subproblems that begin anew. A fresh start has a value for each variable, and
/// gives the attempt its scales; null means the declared start.
/// </summary>
internal sealed class Attempts(Rounds rounds, HostFactory hosts, SolveOptions options, Action<OuterState> endOuterIteration) : IDisposable
{
    // An attempt needs a survey and one solve to tell anything.
    private const int ShortestAttempt = 2;

    // How long analyses get to evaluate the last point of a solve that was stopped.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly Formulation formulation = rounds.Formulation;
    private readonly CancellationTokenSource grace = new();
    private volatile IAttempt? current;
    private int stalls;

    /// <summary>The latest attempt by the chosen method.</summary>
    public IAttempt? Current => current;

    public bool HasLinks => formulation.Wiring.Ports.Length > 0;

    public bool HasLockstep => formulation.HasTargets;

    public bool MayGoOn => rounds.Allow(ShortestAttempt);

    public void Connect(WarmStart? start) => Connect(formulation, start);

    /// <summary>Runs the chosen method on the subproblems that are connected.</summary>
    public Conclusion Run(WarmStart? start, SavedState? saved, Action<SavedState> onResumed, bool inLockstep = false)
    {
        var analyses = formulation.Model.Analyses;
        analyses.Cancellation = rounds.Cancellation;
        var attempt = current = formulation.CallsTools
            ? new StandInLoop(rounds, options, endOuterIteration)
            : new Attempt(rounds, options, start, endOuterIteration) { Caution = stalls, IsInLockstep = inLockstep };
        var verdict = Interruptions.Or(() => attempt.Run(saved, onResumed));
        if (rounds.Cancellation.IsCancellationRequested)
        {
            grace.CancelAfter(Grace);
            analyses.Cancellation = grace.Token;
        }

        stalls += verdict.Cause == Cause.Runaway || inLockstep ? 0 : 1;
        return attempt.Conclude(verdict);
    }

    public Conclusion Solve(double[]? freshStart, WarmStart? start = null, bool inLockstep = false) => Guarded(() =>
    {
        formulation.FreshStart = freshStart;
        Connect(start);
        return Run(start, saved: null, onResumed: _ => { }, inLockstep);
    });

    public Conclusion SeekFeasibility(double[]? freshStart) => Guarded(() =>
    {
        Connect(ForNewtonSteps(freshStart), start: null);
        return new FeasibilityPhase(rounds, options).Run();
    });

    /// <summary>Takes Newton steps from what the paper's loops have found; null if the method has taken them itself.</summary>
    public Conclusion? Verify(Design found) => formulation.Kind != FormulationKind.Sweeps ? null : Guarded(() =>
    {
        var start = found.ToWarmStart();
        Connect(ForNewtonSteps(formulation.FreshStart), start);
        var check = new Attempt(rounds, new SolveOptions { Tolerance = options.Tolerance }, start, endOuterIteration: _ => { });
        return check.Conclude(check.Run(saved: null, onResumed: _ => { }));
    });

    public void Dispose() => grace.Dispose();

    private void Connect(Formulation hosted, WarmStart? start) => rounds.Connect(hosted, hosts(hosted, start, rounds.Cancellation));

    private Formulation ForNewtonSteps(double[]? freshStart)
    {
        var hosted = formulation.Kind == FormulationKind.Sweeps
            ? new Formulation(formulation.Model, formulation.Partition, FormulationKind.Targets)
            : formulation;
        hosted.FreshStart = freshStart;
        return hosted;
    }

    private Conclusion Guarded(Func<Conclusion> work)
    {
        Conclusion? conclusion = null;
        var interruption = Interruptions.Of(() => conclusion = work());
        return conclusion ?? Conclusion.Unmeasured(interruption!, formulation);
    }
}
