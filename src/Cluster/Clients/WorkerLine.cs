using System.Diagnostics;
using AlcLang.Cluster.Connections;
using AlcLang.Cluster.Network;
using AlcLang.Cluster.Protocol;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Hosting;

namespace AlcLang.Cluster.Clients;

/// <summary>One solve's line to one worker.</summary>
internal sealed class WorkerLine(ClusterConnection connection, SiloAddress silo, Offer offer, Job job, BoundModel model)
{
    private readonly Guid solve = Guid.NewGuid();
    private readonly IWorkerGrain worker = connection.Worker(silo);
    private readonly Dictionary<int, long> calls = [];
    private readonly TaskCompletionSource<Update> gone = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private SettledScales? sentScales;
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

    /// <summary>Has the worker answer a batch, however long that takes. Returns false if the worker is lost.</summary>
    /// <param name="batch">The question, which becomes the answer.</param>
    /// <param name="stop">Ends the solve.</param>
    /// <param name="abort">Ends this round.</param>
    public async Task<bool> Ask(Batch batch, CancellationToken stop, CancellationToken abort)
    {
        batch.Records = LacksRecords && model.HasAnalyses ? new Ledger([.. model.Analyses.Records], [], null).Pack() : null;
        LacksRecords = false;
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

    private bool Conclude(Batch batch, Update update)
    {
        switch (update.Progress)
        {
            case Progress.Answered:
                Wire.Read(update.Answer!, batch.CarryAnswer);
                return true;
            case Progress.Cancelled:
                throw new OperationCanceledException();
            case Progress.AnalysisBroke:
                throw new AnalysisException(update.Fault!.ToDiagnostic(model.Source, Name));
            case Progress.Failed:
                throw new HostException(update.Fault!.ToDiagnostic(model.Source, Name));
            default:
                WasForgotten = update.Progress == Progress.Forgotten;
                gone.TrySetResult(update);
                return false;
        }
    }

    private void Enter(Ledger ledger)
    {
        recordsSeen += ledger.Records.Length;
        model.Analyses.AddFromElsewhere(Name, ledger.Records, ledger.Calls.Select(now => (now.Subsystem, now.Calls - calls.GetValueOrDefault(now.Subsystem))), ledger.Noise);
        foreach (var (subsystem, total) in ledger.Calls)
            calls[subsystem] = total;
    }
}
