using AlcLang.Cluster.Network;
using AlcLang.Cluster.Protocol;
using AlcLang.Runtime.Analyses;
using static System.FormattableString;

namespace AlcLang.Cluster.Workers;

/// <summary>One solve on one worker. Its batches run one at a time on threads of their own, so that Orleans' are never blocked.</summary>
/// <param name="open">Compiles and binds the model, before the first batch. The token ends the solve.</param>
internal sealed class Session(Func<CancellationToken, HostedSubproblems> open) : IAsyncDisposable
{
    private readonly Lock gate = new();
    private readonly CancellationTokenSource stop = new();
    private CancellationTokenSource stopAnalyses = new();
    private Task<Update> work = Task.FromResult(new Update(Progress.Forgotten));
    private volatile HostedSubproblems? subproblems;
    private long number, bytesIn, bytesOut, heard = Environment.TickCount64;
    private bool isClosed;

    public TimeSpan Silence => TimeSpan.FromMilliseconds(Environment.TickCount64 - Volatile.Read(ref heard));

    /// <summary>The model's name, and what its batches have carried.</summary>
    public string Summary => Invariant($"{subproblems?.Model.Name ?? "a model"} after {number} batches, {bytesIn} bytes in and {bytesOut} out");

    public void Renew() => Volatile.Write(ref heard, Environment.TickCount64);

    public async Task<Update> Ask(Question question)
    {
        Renew();
        var running = Accept(question);
        await ((Task)running.WaitAsync(Timing.Pulse)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // The ledger is read after the batch, so that an answer brings all that it cost.
        var update = running.IsCompleted ? await running : new Update(Progress.Working);
        lock (gate)
        {
            if (isClosed)
                return new Update(Progress.Forgotten);
        }

        return subproblems is { Model.HasAnalyses: true } hosted ? update with { Ledger = hosted.LedgerSince(question.RecordsSeen).Pack() } : update;
    }

    /// <summary>Stops the work, and ends the tools.</summary>
    public async ValueTask DisposeAsync()
    {
        lock (gate)
            isClosed = true;
        await Task.WhenAll(stop.CancelAsync(), stopAnalyses.CancelAsync(), work);
        await OnOwnThread(() =>
        {
            subproblems?.Dispose();
            return true;
        });
        stop.Dispose();
        stopAnalyses.Dispose();
    }

    private static Task<T> OnOwnThread<T>(Func<T> action) => Task.Factory.StartNew(action, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private Task<Update> Accept(Question question)
    {
        lock (gate)
        {
            bool isNew = question.Number > number && question.Batch is not null && work.IsCompleted;
            if (isClosed || (!isNew && question.Number != number))
                return Task.FromResult(new Update(Progress.Forgotten));
            if (isNew && stopAnalyses.IsCancellationRequested)
                stopAnalyses = new CancellationTokenSource();
            if (question.StopsSolving)
                _ = stop.CancelAsync();
            if (question.StopsAnalyses)
                _ = stopAnalyses.CancelAsync();
            var token = stopAnalyses.Token;
            if (isNew)
                (number, work) = (question.Number, OnOwnThread(() => Answer(question.Batch!, token)));
            return work;
        }
    }

    private Update Answer(byte[] batch, CancellationToken analyses)
    {
        try
        {
            byte[] answer = (subproblems ??= open(stop.Token)).Answer(batch, analyses);
            (bytesIn, bytesOut) = (bytesIn + batch.Length, bytesOut + answer.Length);
            return new Update(Progress.Answered, answer);
        }
        catch (Exception error)
        {
            return error switch
            {
                OperationCanceledException => new Update(Progress.Cancelled),
                CallLimitException => new Update(Progress.OutOfCalls),
                AnalysisException broken => new Update(Progress.AnalysisBroke, Fault: Fault.Of(broken.Diagnostic)),
                ModelException wrong => new Update(Progress.Failed, Fault: Fault.Of(wrong.Diagnostics.First(diagnostic => diagnostic.IsError))),
                _ => new Update(Progress.Failed, Fault: Fault.Of(ClusterErrors.WorkerFailed(error.Message))),
            };
        }
    }
}
