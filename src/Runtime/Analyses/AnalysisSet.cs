using System.Collections.Concurrent;
using AlcLang.Runtime.Diagnostics;
using AlcLang.Runtime.Model;

namespace AlcLang.Runtime.Analyses;

/// <summary>The outside analyses of one bound model. Nothing starts until the first call.</summary>
internal sealed class AnalysisSet(SourceText source, AnalysisSettings? settings = null) : IDisposable
{
    private readonly List<Analysis> analyses = [];
    private readonly ConcurrentQueue<(AnalysisRecord Record, AnalysisDeclaration Declaration)> failures = [];

    // The set of the study that this one has joined, which keeps the books for both.
    private AnalysisSet? study;

    /// <summary>Raised for each call that is paid for, on the thread that made it; several may at once.</summary>
    public event Action<AnalysisRecord>? Recorded;

    /// <summary>May be replaced until the first call.</summary>
    public AnalysisSettings Settings { get; set; } = settings ?? new();

    /// <summary>Makes waiting and new calls throw <see cref="OperationCanceledException"/>. Known answers are still given.</summary>
    public CancellationToken Cancellation { get; set; }

    public IReadOnlyList<Analysis> Analyses => analyses;

    /// <summary>The calls that reached a tool. Preloaded records are not among them.</summary>
    public CallMeter Meter { get; private set; } = new();

    /// <summary>Every answer known, preloaded or paid for. Safe to enumerate while calls run.</summary>
    public IEnumerable<AnalysisRecord> Records => analyses.SelectMany(analysis => analysis.Records);

    /// <summary>Those among the calls of the <see cref="Meter"/> that failed, as they ended.</summary>
    public IReadOnlyCollection<(AnalysisRecord Record, AnalysisDeclaration Declaration)> Failures => failures;

    public Analysis? Named(string name) => analyses.Find(analysis => analysis.Declaration.Name == name);

    public Analysis Declare(AnalysisDeclaration declaration)
    {
        var analysis = new Analysis(this, declaration, new AnalysisErrors(source, declaration));
        analyses.Add(analysis);
        return analysis;
    }

    /// <summary>Shares the tools, answers and budget of another binding of the model, before any call is made here.</summary>
    public void Join(AnalysisSet other)
    {
        (study, Meter) = (other, other.Meter);
        foreach (var analysis in analyses)
            analysis.Join(other.Named(analysis.Declaration.Name)!);
    }

    /// <exception cref="ModelException">The model would run something that was not allowed.</exception>
    public void RequireAllowed()
    {
        var names = analyses.Select(analysis => analysis.Declaration.Name).ToList();
        Diagnostic[] refusals =
        [
            .. Settings.Delegates.Keys.Except(names).Select(name => AnalysisErrors.UnknownDelegate(source, name, names)),
            .. analyses.Where(analysis => !analysis.IsAllowed).Select(analysis => analysis.Errors.NotAllowed(Settings.HowToAllow)),
        ];
        if (refusals.Length > 0)
            throw new ModelException(refusals);
    }

    /// <summary>Takes an answer from an earlier run. Returns false if it fits no analysis of this model.</summary>
    public bool Preload(AnalysisRecord record) => Named(record.Analysis)?.Preload(record) ?? false;

    /// <summary>
    /// Takes on answers that another process has paid for. <see cref="Recorded"/> is raised for the slowest alone.
    /// </summary>
    public void AddFromElsewhere(AnalysisRecord[] records)
    {
        foreach (var record in records.Where(Preload))
            CountIfFailed(record);
        if (records.MaxBy(record => record.Seconds) is { } slowest)
            (study ?? this).Recorded?.Invoke(slowest);
    }

    /// <summary>Ends every child process. The answers stay, and a later call starts its tool again.</summary>
    public void Dispose() => analyses.ForEach(analysis => analysis.Stop());

    internal void Announce(AnalysisRecord record)
    {
        CountIfFailed(record);
        (study ?? this).Recorded?.Invoke(record);
    }

    private void CountIfFailed(AnalysisRecord record)
    {
        if (record.Reply.HasFailed)
            (study ?? this).failures.Enqueue((record, Named(record.Analysis)!.Declaration));
    }
}
