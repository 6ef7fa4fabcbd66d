using System.Diagnostics;
using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Results;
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
        int threads = options.Threads ?? Environment.ProcessorCount;
        var meter = model.Analyses.Meter;
        meter.Jobs = options.ExternJobs ?? threads;
        meter.Allow(options.MaxCalls);
        var formulation = new Formulation(model, partition, options.Method switch
        {
            SolveMethod.Auto => FormulationKind.Targets,
            SolveMethod.AllInOne => FormulationKind.Whole,
            _ => FormulationKind.Sweeps,
        });
        var start = options.Start is null ? null : WarmStartReader.Read(options.Start, model, partition);

        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (options.TimeLimit is { TotalDays: < 40 } limit)
            stop.CancelAfter(limit);
        hosts ??= (blocks, from, token) => new LocalHost(blocks, from, threads, token);
        using var coordinator = new Coordinator(formulation, hosts, options, stop.Token);
        var outcome = coordinator.Run(start, cancellation);
        return ResultBuilder.Build(outcome, options, Stopwatch.GetElapsedTime(began).TotalSeconds);
    }
}
