using System.Diagnostics;
using AlcLang.Runtime.Analyses;

namespace AlcLang.Runtime.Coordination.Checkpoints;

/// <summary>
/// Rewrites a checkpoint after each outer iteration and each paid analysis. Where those come so fast that writing would
/// take more than a fifth of the solve, it skips some: they are then cheap to redo. A slow call is never skipped.
/// A rewrite that fails is only a warning, since the solve is worth more than its checkpoint.
/// </summary>
internal sealed class CheckpointWriter : IDisposable
{
    private const double LargestShare = 0.2;
    private static readonly TimeSpan Allowance = TimeSpan.FromMilliseconds(100);

    // A call that takes as long as a write to a slow disk is worth that write, however many come at once.
    private const double SecondsAlwaysSaved = 0.01;

    private readonly string path;
    private readonly AnalysisSet analyses;
    private readonly Lock gate = new();
    private readonly Stopwatch solving = Stopwatch.StartNew(), capturing = new(), writing = new();
    private readonly Action<Diagnostic>? warn;
    private Checkpoint checkpoint;
    private long announced, saved;
    private bool isFailing, hasWarned;

    /// <summary>Writes at once, so that a path that cannot be written is found before any work is done.</summary>
    public CheckpointWriter(string path, Checkpoint checkpoint, AnalysisSet analyses, Action<Diagnostic>? warn)
    {
        (this.path, this.checkpoint, this.analyses, this.warn) = (path, checkpoint, analyses, warn);
        if (TryWrite(waits: true) is { } failure)
            throw new ModelException(failure);
        writing.Reset();
        analyses.Recorded += OnRecorded;
    }

    public void Offer(Func<SavedState> capture)
    {
        if (!HasTime(capturing))
            return;
        capturing.Start();
        var state = capture();
        capturing.Stop();
        lock (gate)
            checkpoint = checkpoint with { State = state };
        if (HasTime(writing))
            Rewrite();
    }

    /// <summary>Writes for the last time, with this state or else the last that was taken.</summary>
    public void Finish(SavedState? state = null)
    {
        lock (gate)
        {
            checkpoint = checkpoint with { State = state ?? checkpoint.State };
            if (TryWrite(waits: true) is { } failure)
                warn?.Invoke(CheckpointErrors.NotFinished(failure));
        }
    }

    public void Dispose() => analyses.Recorded -= OnRecorded;

    private void Rewrite()
    {
        lock (gate)
        {
            // A file that stays locked must not cost a wait at every call.
            if (TryWrite(waits: !isFailing) is not { } failure || hasWarned)
                return;
            hasWarned = true;
            warn?.Invoke(CheckpointErrors.NotRewritten(failure));
        }
    }

    /// <summary>Returns why it has failed, or null.</summary>
    private Diagnostic? TryWrite(bool waits)
    {
        writing.Start();
        saved = Volatile.Read(ref announced);
        Diagnostic? failure = null;
        try
        {
            CheckpointFile.Write(path, checkpoint with { Records = [.. analyses.Records] }, pause: waits ? null : _ => { });
        }
        catch (ModelException error)
        {
            failure = error.Diagnostics[0];
        }

        writing.Stop();
        isFailing = failure is not null;
        return failure;
    }

    private void OnRecorded(AnalysisRecord record)
    {
        long number = Interlocked.Increment(ref announced);
        if (record.Seconds < SecondsAlwaysSaved && !HasTime(writing))
            return;
        lock (gate)
        {
            // Calls that end together share a write.
            if (saved < number)
                Rewrite();
        }
    }

    private bool HasTime(Stopwatch spent) => spent.Elapsed <= Allowance + LargestShare * solving.Elapsed;
}
