using System.Diagnostics;
using AlcLang.Cluster.Connections;
using AlcLang.Cluster.Network;
using AlcLang.Cluster.Protocol;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Hosting;

namespace AlcLang.Cluster.Clients;

/// <summary>How a batch has ended, unless it has ended the solve.</summary>
internal enum Ending
{
    Answered,
    OutOfCalls,
    WorkerLost,
}

/// <summary>One solve's line to one worker.</summary>
internal sealed class WorkerLine(ClusterConnection connection, SiloAddress silo, Offer offer, Job job, BoundModel model)
{
    private readonly Guid solve = Guid.NewGuid();
    private readonly IWorkerGrain worker = connection.Worker(silo);
    private readonly Dictionary<int, long> calls = [];
    private readonly TaskCompletionSource<Update> gone = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private SettledScales? sentScales;
    private CallActivity activity;
    private long batches;
    private int recordsSeen;
    private bool hasJob;

    public SiloAddress Silo => silo;

    public string Name => silo.Endpoint.ToString();

    public Offer Offer => offer;

    public List<int> Blocks { get; } = [];

    /// <summary>Whether it has got subproblems whose analyses may have been paid for elsewhere.</summary>
    public bool LacksRecords { get; set; }

    /// <summary>Whether the worker itself is well, and only let this solve's lease run out.</summary>
    public bool WasForgotten { get; private set; }

    /// <summary>
    /// What is left of the latest batch's allowance, as far as the worker has reported; 0 without one.
    /// </summary>
    public long UnreportedAllowance { get; private set; }

    /// <summary>Has the worker answer a batch, however long that takes.</summary>
    /// <param name="batch">The question, which becomes the answer.</param>
    /// <param name="stop">Ends the solve.</param>
    /// <param name="abort">Ends this round.</param>
    public async Task<Ending> Ask(Batch batch, CancellationToken stop, CancellationToken abort)
    {
        batch.Records = LacksRecords && model.HasAnalyses
            ? new Ledger([.. model.Analyses.Records], [], default).Pack()
            : null;
        LacksRecords = false;
        UnreportedAllowance = batch.Allowance ?? 0;
        if (batch.Scales == sentScales)
            batch.Scales = null;
        sentScales = batch.Scales ?? sentScales;
        var question = new Question(solve, ++batches) { Batch = batch.WriteQuestion() };
        while (true)
        {
            var update = await Send(() => question with
            {
                Job = hasJob ? null : job,
                RecordsSeen = recordsSeen,
                StopsSolving = stop.IsCancellationRequested || abort.IsCancellationRequested,
                StopsAnalyses = model.Analyses.Cancellation.IsCancellationRequested || abort.IsCancellationRequested,
            });
            (hasJob, question) = (true, question with { Batch = null });
            if (update.Ledger is not null)
                Enter(Ledger.Unpack(update.Ledger));
            if (update.Progress != Progress.Working)
                return Conclude(batch, update);
        }
    }

    /// <summary>Renews the lease, or ends the wait for a worker that is no member any more.</summary>
    public void Pulse()
    {
        if (connection.IsLost || !connection.Members.Contains(silo))
            gone.TrySetResult(new Update(Progress.Leaving));
        else if (batches > 0)
            worker.Renew(solve).Ignore();
    }

    /// <summary>Frees what the worker holds. If this fails, the lease does it.</summary>
    public Task Close() => batches == 0 || gone.Task.IsCompleted ? Task.CompletedTask : worker.Close(solve);

    // A call also fails when only the gateway on its way dies, so one failure is no verdict on the worker.
    private async Task<Update> Send(Func<Question> question)
    {
        var failing = new Stopwatch();
        while (!gone.Task.IsCompleted && failing.Elapsed < Timing.Patience + 2 * Timing.Pulse)
        {
            try
            {
                return await await Task.WhenAny(worker.Ask(question()), gone.Task);
            }
            catch (Exception error) when (OrleansProcess.IsTransportFailure(error))
            {
                failing.Start();
                await Task.WhenAny(Task.Delay(Timing.Pulse), gone.Task);
            }
        }

        return new Update(Progress.Leaving);
    }

    private Ending Conclude(Batch batch, Update update)
    {
        switch (update.Progress)
        {
            case Progress.Answered:
                Wire.Read(update.Answer!, batch.CarryAnswer);
                return Ending.Answered;
            case Progress.OutOfCalls:
                return Ending.OutOfCalls;
            case Progress.Cancelled:
                throw new OperationCanceledException();
            case Progress.AnalysisBroke:
                throw new AnalysisException(update.Fault!.ToDiagnostic(model.Source, Name));
            case Progress.Failed:
                throw new HostException(update.Fault!.ToDiagnostic(model.Source, Name));
            default:
                WasForgotten = update.Progress == Progress.Forgotten;
                gone.TrySetResult(update);
                Enter(new Ledger([], [], activity with { UnderWay = 0 }));
                return Ending.WorkerLost;
        }
    }

    private void Enter(Ledger ledger)
    {
        recordsSeen += ledger.Records.Length;
        activity = ledger.Activity;
        (int Subsystem, long Calls)[] more =
            Array.ConvertAll(ledger.Calls, now => (now.Subsystem, now.Calls - calls.GetValueOrDefault(now.Subsystem)));
        UnreportedAllowance = Math.Max(0, UnreportedAllowance - more.Sum(entry => entry.Calls));
        model.Analyses.Meter.AddFromElsewhere(solve.ToString(), more, activity);
        model.Analyses.AddFromElsewhere(ledger.Records);
        foreach (var (subsystem, total) in ledger.Calls)
            calls[subsystem] = total;
    }
}
