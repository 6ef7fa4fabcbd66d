using System.Diagnostics;
using AlcLang.Runtime.Coordination.Checkpoints;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Verdicts;

namespace AlcLang.Runtime.Coordination;

/// <summary>One solve from start to outcome: its attempts, its history and its checkpoints, whichever the method.</summary>
internal sealed class Coordinator(Formulation formulation, HostFactory hosts, SolveOptions options, CancellationToken stop) : IDisposable
{
    // How long analyses get to evaluate the last point of a solve that was stopped.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly BoundModel model = formulation.Model;
    private readonly Rounds rounds = new(formulation, options.MaxRounds ?? (formulation.Kind == FormulationKind.Sweeps ? 100_000 : 1000), stop);
    private readonly List<Iteration> history = [];
    private readonly CopyTraces copies = new(formulation);
    private readonly CancellationTokenSource grace = new();
    private CheckpointWriter? checkpoints;
    private Attempt? attempt;

    /// <param name="start">An earlier result to start from.</param>
    /// <param name="cancellation">The caller's own token, which tells being cancelled from running out of time.</param>
    public Outcome Run(WarmStart? start, CancellationToken cancellation)
    {
        var resumed = options.Resume is null ? null : CheckpointFile.Read(options.Resume).Adopt(options.Resume, formulation, options.Method);
        formulation.Origin = resumed?.OriginFor(formulation);
        rounds.Connect(hosts(formulation, start, stop));
        checkpoints = options.Checkpoint is null ? null : new CheckpointWriter(options.Checkpoint, formulation, options.Method, resumed);
        long calls = model.Analyses.Calls;

        var (ending, certificate, links) = Coordinate(start, resumed);
        bool wasStopped = ending.Status == SolveStatus.Limit && stop.IsCancellationRequested;
        if (wasStopped && cancellation.IsCancellationRequested)
            ending = ending with { Status = SolveStatus.Cancelled };
        double[] expressions = EvaluateExpressions(Array.ConvertAll(certificate.Variables, variable => variable.Value), ending);
        checkpoints?.Flush();

        var replies = rounds.Exchange.Replies;
        return new Outcome
        {
            Formulation = formulation,
            Ending = ending,
            Certificate = certificate,
            Expressions = expressions,
            Links = links,
            Counts = new SolveCounts(history.Count, rounds.Count, replies.Sum(reply => reply.Solves), replies.Sum(reply => reply.Evaluations), model.Analyses.Calls - calls),
            History = history,
            Work = [.. Enumerable.Range(0, model.Subsystems.Count).Select(WorkOf)],
            Copies = copies.Traces,
            RanOutOfTime = wasStopped,
        };
    }

    public void Dispose()
    {
        checkpoints?.Dispose();
        rounds.Dispose();
        grace.Dispose();
    }

    private Conclusion Coordinate(WarmStart? start, SavedState? resumed)
    {
        var conclusion = RunAttempt(start, resumed);
        for (int fresh = 0; fresh < FreshStarts.Most && formulation.Kind != FormulationKind.Sweeps && FreshStarts.IsDoubtful(conclusion.Ending) && rounds.Allow(2); fresh++)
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

    private Conclusion RunAttempt(WarmStart? start, SavedState? resumed)
    {
        model.Analyses.Cancellation = stop;
        attempt = new Attempt(rounds, options, start, EndOuterIteration);
        var ending = Ending.Of(() => attempt.Run(resumed, saved =>
        {
            history.AddRange(saved.History);
            rounds.Resume(history[^1].Rounds);
        }));
        if (stop.IsCancellationRequested)
        {
            grace.CancelAfter(Grace);
            model.Analyses.Cancellation = grace.Token;
        }

        return attempt.Conclude(ending);
    }

    private void EndOuterIteration(double objective, double inconsistency, double stationarity, double maxWeight)
    {
        history.Add(new Iteration(history.Count + 1, rounds.Count, model.Maximizes ? -objective : objective, inconsistency, stationarity, maxWeight));
        copies.Record(attempt!.Method!);
        checkpoints?.Offer(() =>
        {
            rounds.Ask(Request.Save, formulation.HostedBlocks);
            return SavedState.Of(history, attempt.Method!.Save(), rounds.Exchange.States, formulation.Origin);
        });
        options.Progress?.Report(history[^1]);
    }

    private double[] EvaluateExpressions(double[] point, Ending ending)
    {
        var exchange = rounds.Exchange;
        exchange.Point = point;
        Array.Fill(exchange.Expressions, double.NaN);
        if (model.Expressions.Count == 0 || ending.IsBreakdown)
            return exchange.Expressions;
        Ending.Of(() =>
        {
            // Only an analysis has to run where its subsystem lives.
            if (model.HasAnalyses)
                rounds.Ask(Request.Report, formulation.HostedBlocks);
            var values = new GraphValues(model, point);
            for (int let = 0; let < model.Expressions.Count; let++)
            {
                if (!model.HasAnalyses || model.Expressions[let].Subsystem == BoundModel.NoSubsystem)
                    exchange.Expressions[let] = values.Of(model.Expressions[let].Node);
            }

            return ending;
        });
        return exchange.Expressions;
    }

    private SubsystemWork WorkOf(int subsystem)
    {
        var reply = formulation.Kind == FormulationKind.Whole ? default : rounds.Exchange.Replies[subsystem];
        return new SubsystemWork((double)reply.Ticks / Stopwatch.Frequency, reply.Solves, reply.Evaluations, model.HasAnalyses ? model.Analyses.CallsBy(subsystem) : 0);
    }
}
