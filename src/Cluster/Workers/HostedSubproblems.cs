using AlcLang.Cluster.Protocol;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;

namespace AlcLang.Cluster.Workers;

/// <summary>A worker's share of one solve: a local host over an exchange of its own.</summary>
internal sealed class HostedSubproblems : IDisposable
{
    private readonly Formulation formulation;
    private readonly Offer offer;
    private readonly Exchange exchange;
    private readonly LocalHost host;
    private readonly List<AnalysisRecord> paid = [];

    public HostedSubproblems(Formulation formulation, WarmStart? start, Offer offer, CancellationToken stop)
    {
        (this.formulation, this.offer, exchange) = (formulation, offer, new Exchange(formulation));
        host = new LocalHost(formulation, start, offer.Threads, stop);
        Model.Analyses.Recorded += record =>
        {
            lock (paid)
                paid.Add(record);
        };
    }

    public BoundModel Model => formulation.Model;

    public byte[] Answer(byte[] question, CancellationToken stopAnalyses)
    {
        var batch = new Batch(formulation, exchange);
        Wire.Read(question, batch.CarryQuestion);
        foreach (int block in batch.Blocks)
        {
            if (offer.Objection(formulation, block, runsExtern: false) is { } objection)
                throw new ModelException(ClusterErrors.NoWorker(Model.Source.Path, "this batch", [$"this one {objection}"]));
        }

        Model.Analyses.Cancellation = stopAnalyses;
        foreach (var record in batch.Records is null ? [] : Ledger.Unpack(batch.Records).Records)
            Model.Analyses.Preload(record);
        RestoreNewcomers(batch);
        host.Run(batch.Request, batch.Blocks, exchange);

        // The client keeps each solution, in case this worker is lost.
        if (batch.Request == Request.Solve)
            host.Run(Request.Save, batch.Blocks, exchange);
        batch.Iterates = batch.Request == Request.Solve ? Array.ConvertAll(batch.Blocks, block => exchange.States[block]) : [];
        return Wire.Write(batch.CarryAnswer);
    }

    /// <summary>The ledger for a client that has this many of the records. It may be asked for while a batch runs.</summary>
    public Ledger LedgerSince(int recordsSeen)
    {
        AnalysisRecord[] records;
        lock (paid)
            records = [.. paid[recordsSeen..]];
        var calls = formulation.HostedBlocks.Append(BoundModel.NoSubsystem).Select(subsystem => (subsystem, Calls: Model.Analyses.CallsBy(subsystem)));
        return new Ledger(records, [.. calls.Where(entry => entry.Calls > 0)], Model.Analyses.WorstNoise);
    }

    public void Dispose()
    {
        host.Dispose();
        Model.Analyses.Dispose();
    }

    private void RestoreNewcomers(Batch batch)
    {
        var newcomers = new List<int>();
        foreach (var (block, iterate) in batch.Blocks.Zip(batch.Iterates).Where(pair => pair.Second is not null))
        {
            exchange.States[block] = iterate;
            newcomers.Add(block);
        }

        host.Run(Request.Restore, [.. newcomers], exchange);
    }
}
