using AlcLang.Runtime.Coordination.Checkpoints;
using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Coordination.StandIns;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination;

/// <summary>One solve from start to outcome: its attempts, its history and its checkpoints, whichever the method.</summary>
internal sealed class Coordinator(Formulation formulation, HostFactory hosts, SolveOptions options, CancellationToken stop) : IDisposable
{
    // How long analyses get to evaluate the last point of a solve that was stopped.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    // Far beyond what any solve that converges has needed.
    private const int MostNewtonRounds = 1000, MostSweeps = 100_000;

    // With tools a solve is some tens of stand-in problems, whose rounds cost no call.
    private const int StandInFactor = 20;

    // An attempt needs a survey and one solve to tell anything.
    private const int ShortestAttempt = 2;

    private readonly BoundModel model = formulation.Model;
    private readonly Rounds rounds = new(formulation, options.MaxRounds ?? DefaultRounds(formulation), stop);
    private readonly List<Iteration> history = [];
    private readonly CopyTraces copies = new(formulation);
    private readonly CancellationTokenSource grace = new();
    private CheckpointWriter? checkpoints;
    private CallReporter? reporter;
    private volatile IAttempt? attempt;

    /// <param name="start">An earlier result to start from.</param>
    /// <param name="cancellation">The caller's own token, which tells being cancelled from running out of time.</param>
    public Outcome Run(WarmStart? start, CancellationToken cancellation)
    {
        var resumed = options.Resume is null ? null : ReadCheckpoint(options.Resume);
        formulation.Origin = resumed?.OriginFor(formulation);
        if (formulation.CallsTools && start is not null)
        {
            // The stand-in problems find their own prices, so a warm start is only where the tools are first called.
            formulation.Origin = start.ValuesWithin(model);
            start = null;
        }

        rounds.Connect(hosts(formulation, start, stop));
        if (options.Checkpoint is { } path)
            checkpoints = new(path, formulation, options.Method, resumed ?? SavedState.AtOrigin(formulation));
        if (options.CallProgress is { } listener && model.HasAnalyses)
            reporter = new CallReporter(listener, model.Analyses.Meter, BestDesign);
        long calls = model.Analyses.Meter.Calls;

        var (verdict, design, links) = Coordinate(start, resumed);
        bool wasStopped = verdict.Status == SolveStatus.Limit && stop.IsCancellationRequested;
        double[] expressions = EvaluateLets(design, verdict);
        checkpoints?.Flush();
        reporter?.Report();

        long solves = rounds.Efforts.Sum(effort => effort.Solves);
        long evaluations = rounds.Efforts.Sum(effort => effort.Evaluations);
        return new Outcome
        {
            Formulation = formulation,
            Verdict = wasStopped && cancellation.IsCancellationRequested ? verdict.Cancelled() : verdict,
            Design = design,
            Expressions = expressions,
            Links = links,
            Counts = new SolveCounts(history.Count, rounds.Count, solves, evaluations, model.Analyses.Meter.Calls - calls),
            History = history,
            Work = [.. Enumerable.Range(0, model.Subsystems.Count).Select(WorkOf)],
            Copies = copies.Traces,
            RanOutOfTime = wasStopped,
        };
    }

    public void Dispose()
    {
        reporter?.Dispose();
        checkpoints?.Dispose();
        rounds.Dispose();
        grace.Dispose();
    }

    private static int DefaultRounds(Formulation formulation) =>
        (formulation.Kind == FormulationKind.Sweeps ? MostSweeps : MostNewtonRounds) * (formulation.CallsTools ? StandInFactor : 1);

    private SavedState? ReadCheckpoint(string path)
    {
        var saved = CheckpointFile.Read(path).Adopt(path, formulation, options.Method);
        if (saved is { Regions.Length: > 0 } && !CanUnpackRegions(saved))
            throw new ModelException(CheckpointErrors.Damaged(path));
        return saved;
    }

    /// <summary>
    /// Only their owners can read regions, so they try it here, before any worker or file is touched.
    /// </summary>
    private bool CanUnpackRegions(SavedState saved)
    {
        using var none = new Rounds(formulation, limit: 0, CancellationToken.None);
        none.Connect(new LocalHost(formulation, start: null, threads: 1, CancellationToken.None));
        try
        {
            new StandInLoop(none, options, endOuterIteration: _ => { }).Run(saved, onResumed: _ => { });
            return true;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // Wrong bytes may fail anywhere, as late as in the fit of a stand-in.
            return false;
        }
    }

    private Conclusion Coordinate(WarmStart? start, SavedState? resumed)
    {
        var conclusion = RunAttempt(start, resumed);
        for (int fresh = 0; fresh < FreshStarts.Most && MayStartAfresh(conclusion.Verdict); fresh++)
        {
            // After a warm start, the first thing to doubt is that start.
            bool wasWarm = fresh == 0 && start is not null;
            if (!wasWarm && (formulation.Origin = FreshStarts.After(conclusion, formulation)) is null)
                break;
            rounds.Connect(hosts(formulation, null, stop));
            var later = RunAttempt(null, null);
            if (!wasWarm && FreshStarts.Upholds(later, conclusion))
                break;
            conclusion = later;
        }

        return conclusion;
    }

    private bool MayStartAfresh(Verdict verdict) =>
        formulation.Kind != FormulationKind.Sweeps && !formulation.CallsTools && FreshStarts.IsDoubtful(verdict) && rounds.Allow(ShortestAttempt);

    private Conclusion RunAttempt(WarmStart? start, SavedState? resumed)
    {
        model.Analyses.Cancellation = stop;
        attempt = formulation.CallsTools
            ? new StandInLoop(rounds, options, EndOuterIteration)
            : new Attempt(rounds, options, start, EndOuterIteration);
        var verdict = Interruptions.Or(() => attempt.Run(resumed, saved =>
        {
            history.AddRange(saved.History);
            rounds.Resume(history[^1].Rounds);
        }));
        if (stop.IsCancellationRequested)
        {
            grace.CancelAfter(Grace);
            model.Analyses.Cancellation = grace.Token;
        }

        return attempt.Conclude(verdict);
    }

    private void EndOuterIteration(OuterState state)
    {
        double objective = InOwnSense(state.Objective);
        history.Add(new Iteration(history.Count + 1, rounds.Count, objective, state.Inconsistency, state.Stationarity, state.MaxWeight));
        copies.Record(attempt!);
        checkpoints?.Offer(() => attempt!.Save([.. history]));
        reporter?.Report();
        options.Progress?.Report(history[^1]);
    }

    private double InOwnSense(double minimized) => model.Maximizes ? -minimized : minimized;

    private (double Objective, double Violation) BestDesign() => attempt is StandInLoop { Best: var best }
        ? (InOwnSense(best.Objective), best.Violation)
        : (double.NaN, double.NaN);

    private double[] EvaluateLets(Design design, Verdict verdict)
    {
        var request = new LetRequest(formulation) { Point = Array.ConvertAll(design.Variables, variable => variable.Value) };
        Array.Fill(request.Reply, double.NaN);
        if (model.Expressions.Count > 0 && !verdict.IsBreakdown)
            Interruptions.Of(() => EvaluateLets(request));
        return request.Reply;
    }

    private void EvaluateLets(LetRequest request)
    {
        // Only an analysis has to run where its subsystem lives.
        if (model.HasAnalyses)
            rounds.Ask(request, formulation.HostedBlocks);
        var values = new GraphValues(model, request.Point);
        for (int let = 0; let < model.Expressions.Count; let++)
        {
            if (!model.HasAnalyses || model.Expressions[let].Subsystem == BoundModel.NoSubsystem)
                request.Reply[let] = values.Of(model.Expressions[let].Node);
        }
    }

    private SubsystemWork WorkOf(int subsystem)
    {
        var effort = formulation.Kind == FormulationKind.Whole ? default : rounds.Efforts[subsystem];
        long calls = model.HasAnalyses ? model.Analyses.Meter.CallsBy(subsystem) : 0;
        return new SubsystemWork(effort.Seconds, effort.Solves, effort.Evaluations, calls);
    }
}
