using System.Diagnostics;
using AlcLang.Runtime.Coordination.Checkpoints;
using AlcLang.Runtime.Coordination.Newton;
using AlcLang.Runtime.Coordination.Optimality;
using AlcLang.Runtime.Coordination.Paper;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Model.Analyses;
using AlcLang.Runtime.Subproblems.Functions;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.InteriorPoint;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Coordination;

/// <summary>One solve from survey to outcome: what happens before and after a method, whichever it is.</summary>
internal sealed class Coordinator(Formulation formulation, ISubproblemHost host, SolveOptions options, WarmStart? start, CancellationToken stop)
{
    // How long analyses get to evaluate the last point of a solve that was stopped.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly BoundModel model = formulation.Model;
    private readonly Rounds rounds = new(formulation, host, options.MaxRounds ?? (formulation.Kind == FormulationKind.Sweeps ? 100_000 : 1000), stop);
    private readonly List<Iteration> history = [];
    private readonly CopyTraces copies = new(formulation);
    private CheckpointWriter? checkpoints;
    private OptimalityJudge? judge;
    private ICoordinationMethod? method;

    /// <param name="cancellation">The caller's own token, which tells being cancelled from running out of time.</param>
    public Outcome Run(CancellationToken cancellation)
    {
        var resumed = options.Resume is null ? null : CheckpointFile.Read(options.Resume).Adopt(options.Resume, formulation, options.Method);
        using var writer = checkpoints = options.Checkpoint is null ? null : new CheckpointWriter(options.Checkpoint, formulation, options.Method, resumed);
        long calls = model.Analyses.Calls;
        model.Analyses.Cancellation = stop;
        var ending = Attempt(() => Coordinate(resumed));
        bool wasStopped = ending.Status == SolveStatus.Limit && stop.IsCancellationRequested;
        if (wasStopped && cancellation.IsCancellationRequested)
            ending = ending with { Status = SolveStatus.Cancelled };

        using var grace = wasStopped ? new CancellationTokenSource(Grace) : CancellationTokenSource.CreateLinkedTokenSource(stop);
        model.Analyses.Cancellation = grace.Token;
        LinkState[] links = method is null || formulation.Kind == FormulationKind.Whole ? [] : [.. Enumerable.Range(0, formulation.Partition.Links.Length).Select(method.StateOf)];
        var certificate = ending.Certificate ?? MeasureLastPoint(ref ending);

        // Residuals from noisy differences prove nothing below the error of those differences.
        if (ending.Status == SolveStatus.Optimal && model.Analyses.WorstNoise is { GradientError: var error } && error > options.Tolerance)
            (ending, certificate) = (new Ending(SolveStatus.Stalled), certificate with { Kkt = certificate.Kkt with { Stationarity = error } });

        double[] expressions = EvaluateExpressions(certificate, ending);
        writer?.Flush();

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

    /// <summary>Turns what can interrupt a round into an ending.</summary>
    private static Ending Attempt(Func<Ending> work)
    {
        try
        {
            return work();
        }
        catch (OperationCanceledException)
        {
            return new Ending(SolveStatus.Limit);
        }
        catch (AnalysisException broken)
        {
            return new Ending(SolveStatus.EvaluationError, Cause: Cause.Analysis, Failure: broken.Message);
        }
        catch (HostException lost)
        {
            return new Ending(SolveStatus.EvaluationError, Cause: Cause.Host, Failure: lost.Message);
        }
    }

    private Ending Coordinate(SavedState? resumed)
    {
        rounds.AskAll(Request.Survey);
        var scales = new ProblemScales(rounds);
        judge = new OptimalityJudge(rounds, scales);
        var context = new CoordinationContext(rounds, scales, judge, options, start, EndOuterIteration);
        if (rounds.Worst is { Outcome: SolverOutcome.Undefined } worst)
            return context.EndingOf(worst.Block, worst.Outcome);
        if (scales.Failure is { } failure)
            return new Ending(SolveStatus.EvaluationError, Cause: Cause.Subproblem, Failure: failure);

        method = formulation.Kind == FormulationKind.Sweeps ? new MethodOfMultipliers(context) : new NewtonCoordination(context);
        if (resumed?.Fits(method.Save(), formulation) == true)
        {
            resumed.Blocks.CopyTo(rounds.Exchange.States, 0);
            rounds.Ask(Request.Restore, formulation.HostedBlocks);
            method.Restore(resumed.Method);
            history.AddRange(resumed.History);
            rounds.Resume(history[^1].Rounds);
        }

        return method.Run();
    }

    private void EndOuterIteration(double objective, double inconsistency, double stationarity, double maxWeight)
    {
        history.Add(new Iteration(history.Count + 1, rounds.Count, model.Maximizes ? -objective : objective, inconsistency, stationarity, maxWeight));
        copies.Record(method!);
        checkpoints?.Offer(() =>
        {
            rounds.Ask(Request.Save, formulation.HostedBlocks);
            return new SavedState([.. history], Copy(method!.Save()), Copy(rounds.Exchange.States));
        });
        options.Progress?.Report(history[^1]);

        static double[][] Copy(double[]?[] arrays) => Array.ConvertAll(arrays, array => array?.ToArray() ?? []);
    }

    /// <summary>Evaluates the point at which a method gave up. That is for the report, and counts as rounds only if it proves optimal.</summary>
    private Certificate MeasureLastPoint(ref Ending ending)
    {
        var agreement = method?.Agreement ?? new Agreement([.. formulation.Wiring.Quantities.Select(quantity => quantity.Variable < 0 ? 0 : model.Variables[quantity.Variable].Start)], new double[formulation.Coupling.Rows.Count]);
        int spent = rounds.Count;
        bool mayConclude = ending.Status is SolveStatus.Stalled or SolveStatus.Infeasible && rounds.Allow(judge!.Cost);
        var certificate = judge is null || ending.IsBreakdown ? null : Attempt(() => new Ending(SolveStatus.Stalled, judge.Measure(agreement))).Certificate;
        if (mayConclude && certificate?.IsWithin(options.Tolerance) == true)
        {
            ending = new Ending(SolveStatus.Optimal);
            return certificate;
        }

        rounds.Count = spent;
        return certificate ?? OptimalityJudge.Unmeasured(formulation, agreement);
    }

    private double[] EvaluateExpressions(Certificate certificate, Ending ending)
    {
        var exchange = rounds.Exchange;
        exchange.Point = Array.ConvertAll(certificate.Variables, variable => variable.Value);
        Array.Fill(exchange.Expressions, double.NaN);
        if (model.Expressions.Count == 0 || ending.IsBreakdown)
            return exchange.Expressions;
        Attempt(() =>
        {
            // Only an analysis has to run where its subsystem lives.
            if (model.HasAnalyses)
                rounds.Ask(Request.Report, formulation.HostedBlocks);
            var values = new GraphValues(model, exchange.Point);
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
