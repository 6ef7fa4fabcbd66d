using AlcLang.Runtime.Coordination;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Threading;

namespace AlcLang.Runtime.Studies;

/// <summary>What all the solves of a sweep, of several starts or of a search share: tools, checkpoint and progress.</summary>
internal sealed class Study : IDisposable
{
    private readonly Lock gate = new();
    private readonly CallReporter? calls;
    private double bestObjective = double.NaN;
    private volatile bool areCallsSpent;

    /// <exception cref="ModelException">The checkpoint does not fit, or cannot be written.</exception>
    public Study(BoundModel model, Partition partition, SolveOptions options, Session session, WarmStart? start)
    {
        (Model, Coordination, Options, Session) = (model, partition.Kind, options, session);
        if ((options.Checkpoint ?? options.Resume) is not null)
            Journal = new Journal(model, partition.Kind, options, start);
        Start = Journal?.Start ?? start;
        if (options.CallProgress is { } listener && model.HasAnalyses)
            calls = new CallReporter(listener, model.Analyses.Meter, () => (Volatile.Read(ref bestObjective), double.NaN));
    }

    /// <summary>As the user gave it. Its analyses hold the calls of all the solves.</summary>
    public BoundModel Model { get; }

    public CoordinationKind Coordination { get; }

    public SolveOptions Options { get; }

    public Session Session { get; }

    public Journal? Journal { get; }

    /// <summary>An earlier result to begin from.</summary>
    public WarmStart? Start { get; }

    /// <summary>The threads that there are to share out. Those that wait for tools need no core.</summary>
    public int Threads => Math.Max(Options.ThreadCount, Model.HasAnalyses ? Model.Analyses.Meter.Jobs : 1);

    /// <summary>What has ended the whole study, or null.</summary>
    public StudyLimit? Limit => this switch
    {
        { Session.Cancellation.IsCancellationRequested: true } => StudyLimit.Cancelled,
        { Session.Stop.IsCancellationRequested: true } => StudyLimit.Time,
        { areCallsSpent: true } => StudyLimit.Calls,
        _ => null,
    };

    public void RunOutOfCalls() => areCallsSpent = true;

    /// <summary>Does some pieces of work, and tells each how many threads it may use.</summary>
    public void SideBySide(int count, int threads, Action<int, int> work)
    {
        // Who gets the last of a budget must not depend on scheduling. A cluster has all its workers on each solve.
        bool takeTurns = Session.Cluster is not null || (Model.HasAnalyses && Options.MaxCalls is not null);
        int abreast = takeTurns ? 1 : Math.Clamp(count, 1, threads);
        using var team = new WorkerTeam(abreast);
        team.For(count, (index, _) => work(index, threads / abreast), abreast);
    }

    /// <param name="progress">Is asked under the lock, so that reports come in order.</param>
    public void Report(Func<StudyProgress> progress)
    {
        lock (gate)
        {
            var now = progress();
            Volatile.Write(ref bestObjective, now.Objective);
            Options.StudyProgress?.Report(now);
        }
    }

    public void Finish()
    {
        Journal?.Finish();
        calls?.Report();
    }

    public void Dispose()
    {
        calls?.Dispose();
        Journal?.Dispose();
    }
}
