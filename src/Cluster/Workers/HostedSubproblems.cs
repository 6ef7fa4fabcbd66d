using AlcLang.Cluster.Protocol;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Model;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Cluster.Workers;

/// <summary>A worker's share of one solve: a local host, and the requests that reach it.</summary>
internal sealed class HostedSubproblems : IDisposable
{
    private readonly Formulation formulation;
    private readonly Offer offer;
    private readonly RequestKinds kinds;
    private readonly SaveRequest save;
    private readonly Effort[] efforts;
    private readonly LocalHost host;
    private readonly List<AnalysisRecord> paid = [];

    public HostedSubproblems(Formulation formulation, WarmStart? start, Offer offer, CancellationToken stop)
    {
        (this.formulation, this.offer) = (formulation, offer);
        (kinds, save) = (new RequestKinds(formulation), new SaveRequest(formulation));
        efforts = new Effort[formulation.Blocks.Length];
        host = new LocalHost(formulation, start, offer.Threads, stop);
        Model.Analyses.Recorded += record =>
        {
            lock (paid)
                paid.Add(record);
        };
    }

    public BoundModel Model => formulation.Model;

    private CallMeter Meter => Model.Analyses.Meter;

    /// <exception cref="CallLimitException">The batch needs more calls than its allowance.</exception>
    public byte[] Answer(byte[] question, CancellationToken stopAnalyses)
    {
        var batch = Batch.ReadQuestion(question, kinds, efforts);
        foreach (int block in batch.Blocks)
        {
            if (offer.Objection(formulation, block, runsExtern: false) is { } objection)
                throw new ModelException(ClusterErrors.NoWorker(Model.Source.Path, "this batch", [$"this one {objection}"]));
        }

        Model.Analyses.Cancellation = stopAnalyses;
        Meter.Allow(batch.Allowance);
        foreach (var record in batch.Records is null ? [] : Ledger.Unpack(batch.Records).Records)
            Model.Analyses.Preload(record);
        if (batch.Scales is { } scales)
            host.Adopt(scales);
        if (((batch.Request as MoveRequest)?.CouplingStandIns ?? batch.CouplingStandIns) is { } standIns)
            Wire.Read(standIns, formulation.Coupling.StandIns.Carry);

        // In this order, since restoring a region resets the iterate.
        RestoreRegions(batch);
        RestoreIterates(batch);
        host.Ask(batch.Request, batch.Blocks, efforts);

        // The client keeps each solution and each region, in case this worker is lost.
        batch.Iterates = batch.Request is SolveRequest ? Save(batch.Blocks) : [];
        batch.Regions = ChangesRegions(batch.Request) ? SaveRegions(batch.Blocks) : [];
        return Wire.Write(batch.CarryAnswer);
    }

    /// <summary>The ledger for a client that has this many of the records. It may be asked for while a batch runs.</summary>
    public Ledger LedgerSince(int recordsSeen)
    {
        AnalysisRecord[] records;
        lock (paid)
            records = [.. paid[recordsSeen..]];
        var calls = formulation.HostedBlocks.Append(BoundModel.NoSubsystem)
            .Select(subsystem => (subsystem, Calls: Meter.CallsBy(subsystem)));
        return new Ledger(records, [.. calls.Where(entry => entry.Calls > 0)], Meter.Activity);
    }

    public void Dispose()
    {
        host.Dispose();
        Model.Analyses.Dispose();
    }

    private double[]?[] Save(int[] blocks)
    {
        host.Ask(save, blocks, efforts);
        return Array.ConvertAll(blocks, block => save.Reply[block]);
    }

    // A test of optimality notes how much each output of a tool matters, which decides the next calls.
    private bool ChangesRegions(Request request) =>
        formulation.CallsTools && request is (IRegionRequest or JudgeRequest);

    private byte[]?[] SaveRegions(int[] blocks)
    {
        var request = new SaveRegionRequest(formulation);
        host.Ask(request, blocks, efforts);
        return Array.ConvertAll(blocks, block => request.Reply[block]);
    }

    private void RestoreRegions(Batch batch)
    {
        var newcomers = batch.Blocks.Zip(batch.Regions).Where(pair => pair.Second is not null).ToList();
        if (newcomers.Count == 0)
            return;
        var restore = new RestoreRegionRequest(formulation);
        foreach (var (block, region) in newcomers)
            restore.Regions[block] = region;
        host.Ask(restore, [.. newcomers.Select(pair => pair.First)], efforts);
    }

    private void RestoreIterates(Batch batch)
    {
        var newcomers = batch.Blocks.Zip(batch.Iterates).Where(pair => pair.Second is not null).ToList();
        if (newcomers.Count == 0)
            return;
        var restore = new RestoreRequest(formulation);
        foreach (var (block, iterate) in newcomers)
            restore.Iterates[block] = iterate;
        host.Ask(restore, [.. newcomers.Select(pair => pair.First)], efforts);
    }
}
