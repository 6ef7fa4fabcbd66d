using System.Diagnostics;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Restating;
using AlcLang.Runtime.Results;
using AlcLang.Runtime.Results.Prices;
using AlcLang.Runtime.Studies;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime;

/// <summary>From a bound and partitioned model to a result.</summary>
internal static class Solver
{
    /// <summary>Solves the model, on the threads of this process unless <paramref name="hosts"/> says otherwise.</summary>
    /// <exception cref="ModelException">An analysis is not allowed, or a start or checkpoint does not fit.</exception>
    public static SolveResult Solve(BoundModel model, Partition partition, SolveOptions options, CancellationToken cancellation, HostFactory? hosts = null)
    {
        long began = Stopwatch.GetTimestamp();
        options.Validate();
        model.Analyses.RequireAllowed();
        model.Analyses.Settings = model.Analyses.Settings with { KeepRuns = options.KeepRuns };
        int earlierFailures = model.Analyses.Failures.Count;
        int threads = options.Threads ?? Environment.ProcessorCount;
        var meter = model.Analyses.Meter;
        meter.Jobs = options.ExternJobs ?? threads;
        meter.Allow(options.MaxCalls);
        var models = new Reformulation(model);
        var asWritten = new AsWritten(models, partition);
        var solvedPartition = models.IsRestated ? Partitioner.Partition(models.Solved, partition.Kind) : partition;
        var formulation = new Formulation(models.Solved, solvedPartition, options.Method switch
        {
            SolveMethod.Auto => FormulationKind.Targets,
            SolveMethod.AllInOne => FormulationKind.Whole,
            _ => FormulationKind.Sweeps,
        });
        var start = options.Start is null ? null : asWritten.StartFrom(options.Start);

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (options.TimeLimit is { TotalDays: < 40 } limit)
            stop.CancelAfter(limit);
        hosts ??= (blocks, from, token) => new LocalHost(blocks, from, threads, token);
        var outcome = new TieBreaking(options, Coordinate).Settle(Coordinate(asWritten.ForSolvers(options), start));
        var result = asWritten.ResultOf(outcome, options, Stopwatch.GetElapsedTime(began).TotalSeconds);
        if (options.Sensitivities)
            result = SensitivityStudy.AddTo(result, formulation, hosts, threads, stop.Token);
        var failures = model.Analyses.Failures.Skip(earlierFailures).ToList();
        return result with { Counts = result.Counts with { FailedCalls = failures.Count }, Failures = FailedCall.List(failures, model.Analyses) };

        Outcome Coordinate(SolveOptions settings, WarmStart? from)
        {
            using var coordinator = new Coordinator(formulation, hosts, settings, stop.Token);
            return coordinator.Run(from, cancellation);
        }
    }
}
