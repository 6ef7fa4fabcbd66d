using AlcLang.Runtime.Coordination.Checkpoints;
using AlcLang.Runtime.Coordination.Inquiries;
using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Coordination.StandIns;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Numerics.LinearAlgebra;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination;

/// <summary>One solve from start to outcome: its attempts, its history and its checkpoints, whichever the method.</summary>
internal sealed class Coordinator(Formulation formulation, HostFactory hosts, SolveOptions options, CancellationToken stop) : IDisposable
{
    // Room for all attempts of a solve that fails, so that it ends with a reason.
    private const int MostNewtonRounds = 3000, MostSweeps = 100_000;

    // With tools a solve is some tens of stand-in problems, whose rounds cost no call.
    private const int StandInFactor = 20;

    private readonly BoundModel model = formulation.Model;
    private readonly Rounds rounds = new(formulation, options.MaxRounds ?? DefaultRounds(formulation), stop);
    private readonly List<Iteration> history = [];
    private readonly CopyTraces copies = new(formulation);
    private CheckpointWriter? checkpoints;
    private CallReporter? reporter;

    private Checkpoint EmptyCheckpoint => Checkpoint.Empty(model, options.Method, formulation.Partition.Kind);

    private Attempts Attempts => field ??= new(rounds, hosts, options, EndOuterIteration);

    /// <param name="start">An earlier result to start from.</param>
    /// <param name="cancellation">The caller's own token, which tells being cancelled from running out of time.</param>
    public Outcome Run(WarmStart? start, CancellationToken cancellation)
    {
        var resumed = options.Resume is null ? null : ReadCheckpoint(options.Resume);
        formulation.FreshStart = resumed?.FreshStartFor(formulation);
        if (formulation.CallsTools && start is not null)
        {
            // The stand-in problems find their own prices, so a warm start is only where the tools are first called.
            formulation.FreshStart = start.ValuesWithin(model);
            start = null;
        }

        Attempts.Connect(start);
        if (options.Checkpoint is { } path)
            checkpoints = new(path, EmptyCheckpoint with { State = resumed ?? SavedState.AtFreshStart(formulation) }, model.Analyses, options.Warn);
        if (options.CallProgress is { } listener && model.HasAnalyses)
            reporter = new CallReporter(listener, model.Analyses.Meter, BestDesign);
        long calls = model.Analyses.Meter.Calls;

        var (verdict, design, links) = Coordinate(start, resumed);
        bool wasStopped = verdict.Status == SolveStatus.Limit && stop.IsCancellationRequested;
        double[] expressions = EvaluateLets(design, verdict);
        checkpoints?.Finish();
        reporter?.Report();

        long solves = 0, evaluations = 0;
        foreach (var effort in rounds.Efforts)
            (solves, evaluations) = (solves + effort.Solves, evaluations + effort.Evaluations);
        return new Outcome
        {
            Formulation = formulation,
            Verdict = wasStopped && cancellation.IsCancellationRequested ? verdict.Cancelled() : verdict,
            Design = design,
            Expressions = expressions,
            Links = links,
            Counts = new SolveCounts(history.Count, rounds.Count, solves, evaluations, model.Analyses.Meter.Calls - calls),
            History = history,
            Work = Arrays.Of(model.Subsystems.Count, WorkOf),
            Copies = copies.Traces,
            RanOutOfTime = wasStopped,
        };
    }

    public void Dispose()
    {
        reporter?.Dispose();
        checkpoints?.Dispose();
        rounds.Dispose();
        Attempts.Dispose();
    }

    private static int DefaultRounds(Formulation formulation) =>
        (formulation.Kind == FormulationKind.Sweeps ? MostSweeps : MostNewtonRounds) * (formulation.CallsTools ? StandInFactor : 1);

    private SavedState? ReadCheckpoint(string path)
    {
        var saved = CheckpointFile.Read(path).Adopt(path, EmptyCheckpoint, model.Analyses);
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
        none.Connect(formulation, new LocalHost(formulation, start: null, threads: 1, CancellationToken.None));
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
        var first = Attempts.Run(start, resumed, saved =>
        {
            history.AddRange(saved.History);
            rounds.Resume(history[^1].Rounds);
        });
        return formulation.CallsTools ? first : new Inquiry(model, options.Tolerance, Attempts).Follow(first, wasWarm: start is not null);
    }

    private void EndOuterIteration(OuterState state)
    {
        double objective = InOwnSense(state.Objective);
        history.Add(new Iteration(history.Count + 1, rounds.Count, objective, state.Inconsistency, state.Stationarity, state.MaxWeight));
        copies.Record(Attempts.Current!);
        checkpoints?.Offer(() => Attempts.Current!.Save([.. history]));
        reporter?.Report();
        options.Progress?.Report(history[^1]);
    }

    private double InOwnSense(double minimized) => model.Maximizes ? -minimized : minimized;

    private (double Objective, double Violation) BestDesign() => Attempts.Current is StandInLoop { Best: var best }
        ? (InOwnSense(best.Objective), best.Violation)
        : (double.NaN, double.NaN);

    private double[] EvaluateLets(Design design, Verdict verdict)
    {
        var request = new LetRequest(rounds.Formulation) { Point = design.Values() };
        Array.Fill(request.Reply, double.NaN);

        // A budget that ends within the first design has gone to whichever tools asked first, so their lets would be chance.
        bool isUnconfirmed = verdict is { Cause: Cause.Calls, Certificate: null or { Objective: double.NaN } };

        // Nor is there time for lets where a stop has left none for the objective.
        bool isUntested = stop.IsCancellationRequested && !model.HasAnalyses && verdict.Certificate is null or { Objective: double.NaN };
        if (model.Expressions.Count > 0 && !verdict.IsBreakdown && !isUnconfirmed && !isUntested)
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
