using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Results;
using AlcLang.Runtime.Studies;
using AlcLang.Runtime.Studies.Starts;
using AlcLang.Runtime.Studies.Sweeps;
using AlcLang.Runtime.Subproblems.Hosting;

namespace AlcLang.Runtime;

/// <summary>From a bound and partitioned model to a result, on the threads of this process unless hosts are given.</summary>
internal static class Solver
{
    /// <exception cref="ModelException">An analysis is not allowed, or a start or checkpoint does not fit.</exception>
    public static SolveResult Solve(
        BoundModel model, Partition partition, SolveOptions options, CancellationToken cancellation, HostFactory? hosts = null)
    {
        using var session = new Session(model.Analyses, options, hosts, cancellation);
        var start = StartOf(model, partition, options);
        if (options.Starts is null && !model.HasChoices)
            return session.Conclude(new SingleSolve(session, session.Options).Run(model, partition, start).Result);

        using var study = new Study(model, partition, session.Options, session, start);
        var subject = new Case(study, model, study.Threads);
        var result = subject.ResultOf(new MultiStart(subject, study.Report).Run(study.Start));
        study.Finish();
        return session.Conclude(result);
    }

    /// <exception cref="ModelException">As for a solve, or an axis does not fit the model.</exception>
    public static SweepResult Sweep(
        BoundModel model,
        Partition partition,
        IReadOnlyList<SweepAxis> axes,
        SolveOptions options,
        CancellationToken cancellation,
        HostFactory? hosts = null)
    {
        SweepAxis[] own = [.. axes.Select(axis => SweptParams.InOwnUnit(axis, model))];
        using var session = new Session(model.Analyses, options, hosts, cancellation);
        using var study = new Study(model, partition, session.Options, session, StartOf(model, partition, options));
        var result = new Sweep(study, own).Run();
        study.Finish();
        return result with { Warnings = session.Warnings };
    }

    private static WarmStart? StartOf(BoundModel model, Partition partition, SolveOptions options) =>
        options.Start is null ? null : WarmStartReader.Read(options.Start, model, partition);
}
