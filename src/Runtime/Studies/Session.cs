using System.Collections.Concurrent;
using System.Diagnostics;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Subproblems.Hosting;

namespace AlcLang.Runtime.Studies;

/// <summary>One request of a user, however many solves it takes: its clock, its budget of calls, its warnings, and where it runs.</summary>
internal sealed class Session : IDisposable
{
    // Timers count no further.
    private const int LongestTimerDays = 40;

    private readonly long began = Stopwatch.GetTimestamp();
    private readonly AnalysisSet analyses;
    private readonly CancellationTokenSource stop;
    private readonly ConcurrentQueue<Diagnostic> warnings = [];
    private readonly long earlierCalls;
    private readonly int earlierFailures;

    /// <exception cref="ModelException">An analysis is not allowed.</exception>
    public Session(AnalysisSet analyses, SolveOptions options, HostFactory? cluster, CancellationToken cancellation)
    {
        options.Validate();
        Options = options with { Resume = IsFirstRun(options) ? null : options.Resume, Warn = warnings.Enqueue + options.Warn };
        analyses.RequireAllowed();
        analyses.Settings = analyses.Settings with { KeepRuns = options.KeepRuns };
        analyses.Meter.Jobs = options.ExternJobs ?? options.ThreadCount;
        analyses.Meter.Allow(options.MaxCalls);
        (this.analyses, Cluster, Cancellation) = (analyses, cluster, cancellation);
        (earlierCalls, earlierFailures) = (analyses.Meter.Calls, analyses.Failures.Count);
        stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        if (options.TimeLimit is { TotalDays: < LongestTimerDays } limit)
            stop.CancelAfter(limit);
    }

    /// <summary>The user's, as its solves are to take them.</summary>
    public SolveOptions Options { get; }

    public IReadOnlyList<Diagnostic> Warnings => [.. warnings];

    /// <summary>Null for the threads of this process.</summary>
    public HostFactory? Cluster { get; }

    /// <summary>The caller's own token.</summary>
    public CancellationToken Cancellation { get; }

    /// <summary>The caller's token, or the end of the time.</summary>
    public CancellationToken Stop => stop.Token;

    public double Seconds => Stopwatch.GetElapsedTime(began).TotalSeconds;

    /// <summary>Some counts, with the calls of the whole session.</summary>
    public SolveCounts WithCalls(SolveCounts counts) =>
        counts with { ExternCalls = analyses.Meter.Calls - earlierCalls, FailedCalls = analyses.Failures.Count - earlierFailures };

    /// <summary>A result with the time, the calls and the warnings of the whole session.</summary>
    public SolveResult Conclude(SolveResult result) => result with
    {
        Counts = WithCalls(result.Counts),
        Failures = analyses.Failures.Count == earlierFailures ? [] : FailedCall.List(analyses.Failures.Skip(earlierFailures)),
        Seconds = new SolveSeconds(0, 0, Seconds),
        SessionWarnings = Warnings,
    };

    public void Dispose() => stop.Dispose();

    /// <summary>A queue that restarts a job gives one command line to its first run and to the later ones.</summary>
    private static bool IsFirstRun(SolveOptions options) => options is { Resume: { } resumed, Checkpoint: { } written }
        && RealPath.AreSame(resumed, written)
        && !Path.Exists(RealPath.Of(resumed));
}
