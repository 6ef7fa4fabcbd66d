using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Results;
using AlcLang.Runtime.Results.Prices;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Runtime.Studies;

/// <summary>One solve from one start, in which every variable moves freely between its bounds.</summary>
/// <param name="session">What limits it, and where it runs.</param>
/// <param name="options">How to solve.</param>
internal sealed class SingleSolve(Session session, SolveOptions options)
{
    // So many subproblems leave gigabytes behind, and the collector would rather grow the heap for the result than free them.
    private const int BlocksWorthCollecting = 200_000;

    /// <summary>For a solve that repeats one that has ended, and that no limit may therefore end.</summary>
    public bool IsRepeat { get; init; }

    private FormulationKind Kind => options.Method switch
    {
        SolveMethod.Auto => FormulationKind.Targets,
        SolveMethod.AllInOne => FormulationKind.Whole,
        _ => FormulationKind.Sweeps,
    };

    /// <exception cref="ModelException">A checkpoint does not fit.</exception>
    public (SolveResult Result, Outcome Outcome) Run(BoundModel model, Partition partition, WarmStart? start)
    {
        int threads = options.ThreadCount;
        var stop = IsRepeat ? CancellationToken.None : session.Stop;
        var (models, formulation, wasCutShort) = Preparation.Of(model, partition, Kind, threads, LocalHost.UsualGrace, stop);
        var asWritten = new AsWritten(models, partition);
        if (wasCutShort)
        {
            var unbegun = LeaveAtStart(formulation, start);
            return (asWritten.ResultOf(unbegun, options), unbegun);
        }

        var hosts = session.Cluster ?? ((blocks, from, token) => new LocalHost(blocks, from, threads, token));
        var first = Coordinate(asWritten.ForSolvers(options), start is null ? null : asWritten.StartFrom(start));
        var outcome = new TieBreaking(options, Coordinate).Settle(first);
        if (formulation.Blocks.Length >= BlocksWorthCollecting && !outcome.RanOutOfTime)
            GC.Collect();
        var result = asWritten.ResultOf(outcome, options);
        return (options.Sensitivities ? SensitivityStudy.AddTo(result, formulation, hosts, threads, session.Stop) : result, outcome);

        Outcome Coordinate(SolveOptions settings, WarmStart? from)
        {
            using var coordinator = new Coordinator(formulation, hosts, settings, stop);
            return coordinator.Run(from, session.Cancellation);
        }
    }

    /// <summary>Subproblems without a grace refuse to begin. No worker or checkpoint is touched.</summary>
    private Outcome LeaveAtStart(Formulation formulation, WarmStart? start)
    {
        HostFactory hosts = (blocks, from, token) => new LocalHost(blocks, from, threads: 1, token) { Grace = TimeSpan.Zero };
        using var coordinator = new Coordinator(formulation, hosts, options with { Resume = null, Checkpoint = null }, session.Stop);
        return coordinator.Run(start, session.Cancellation);
    }
}
