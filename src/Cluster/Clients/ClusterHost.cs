using AlcLang.Cluster.Connections;
using AlcLang.Cluster.Network;
using AlcLang.Cluster.Protocol;
using AlcLang.Runtime.Analyses;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;

namespace AlcLang.Cluster.Clients;

/// <summary>Subproblems on the workers of a cluster. Each stays where it is put, unless its worker is lost.</summary>
internal sealed class ClusterHost : ISubproblemHost
{
    private readonly ClusterConnection connection;
    private readonly Formulation formulation;
    private readonly Action<Diagnostic> warn;
    private readonly CancellationToken stop;
    private readonly Job job;
    private readonly Placement placement;
    private readonly Backups backups;
    private readonly WorkerLine[] homes;
    private readonly HashSet<SiloAddress> lost = [];
    private volatile WorkerLine[] lines = [];
    private SettledScales? scales;

    /// <exception cref="ModelException">No worker can take one of the subproblems.</exception>
    public ClusterHost(
        ClusterConnection connection, Formulation formulation, Job job, Action<Diagnostic> warn, CancellationToken stop)
    {
        (this.connection, this.formulation, this.warn, this.stop) = (connection, formulation, warn, stop);
        (this.job, placement, backups) = (job, new Placement(formulation), new Backups(formulation.Blocks.Length));
        homes = new WorkerLine[formulation.Blocks.Length];
        try
        {
            Place(formulation.HostedBlocks);
        }
        catch (HostException refusal)
        {
            throw new ModelException(refusal.Diagnostic);
        }

        connection.Pulsed += Pulse;
    }

    private CallMeter Meter => formulation.Model.Analyses.Meter;

    public void Adopt(SettledScales scales) => this.scales = scales;

    public void Ask(Request request, int[] blocks, Effort[] efforts)
    {
        if (request is LetRequest && Meter.IsLimited)
        {
            AskInTurn(request, blocks, efforts);
            return;
        }

        var allowances = new Allowances(Meter);
        while (blocks.Length > 0)
        {
            int[][] shares = ByWorker(blocks);
            (blocks, bool hasRunOut) = Attempt(request, shares, allowances.Deal(shares.Length), efforts);
            if (hasRunOut)
                allowances.Raise();
        }
    }

    public void Dispose()
    {
        connection.Pulsed -= Pulse;
        Task.WaitAny([Task.WhenAll(lines.Select(line => line.Close()))], Timing.Farewell);
    }

    private static bool MayCallTools(Request request) =>
        request is ImproveRequest or LetRequest or CallRequest or TrialRequest { Settings.Kind: not TrialKind.Solution };

    private int[][] ByWorker(int[] blocks) => [.. blocks.GroupBy(block => homes[block]).Select(held => held.ToArray())];

    /// <summary>
    /// A let whose call is refused has no value, and says no more. So each worker gets all that is left.
    /// </summary>
    private void AskInTurn(Request request, int[] blocks, Effort[] efforts)
    {
        while (blocks.Length > 0)
        {
            int[] first = ByWorker(blocks)[0];
            blocks = [.. blocks.Except(first), .. Attempt(request, [first], [Meter.Remaining], efforts).Unanswered];
        }
    }

    /// <summary>
    /// Sends each worker its batch. The blocks of one that is lost, or runs out of calls, stay unanswered.
    /// </summary>
    private (int[] Unanswered, bool HasRunOut) Attempt(
        Request request, int[][] shares, long?[] allowances, Effort[] efforts)
    {
        using var abort = new CancellationTokenSource();
        var pending = new List<(WorkerLine Line, Batch Batch, Task<Ending> Ending)>();
        foreach (var (blocks, allowance) in shares.Zip(allowances))
        {
            var batch = new Batch(request, efforts) { Blocks = blocks, Scales = scales, Allowance = allowance };
            backups.Supply(batch);
            var line = homes[blocks[0]];
            pending.Add((line, batch, Task.Run(() => line.Ask(batch, stop, abort.Token))));
        }

        var unanswered = new List<int>();
        bool hasRunOut = false;
        try
        {
            while (pending.Count > 0)
            {
                int first = Task.WaitAny([.. pending.Select(call => call.Ending)]);
                var (line, batch, ended) = pending[first];
                var ending = ended.GetAwaiter().GetResult();
                Settle(line, batch, ending);
                pending.RemoveAt(first);
                unanswered.AddRange(ending == Ending.Answered ? [] : batch.Blocks);
                hasRunOut |= ending == Ending.OutOfCalls;
            }
        }
        finally
        {
            // After a failure the others are called off, and bring back what they have paid for.
            abort.Cancel();
            Task.WaitAny(Task.WhenAll(pending.Select(call => call.Ending)));
            pending.ForEach(call => Undo(call.Batch));
        }

        return ([.. unanswered], hasRunOut);
    }

    private void Settle(WorkerLine line, Batch batch, Ending ending)
    {
        if (ending == Ending.Answered)
        {
            backups.Record(batch);
            return;
        }

        Undo(batch);
        if (ending == Ending.OutOfCalls)
            return;

        // The worker may have spent all of its allowance without living to report it.
        if (MayCallTools(batch.Request) && Array.Exists(batch.Blocks, placement.RunsExtern))
            Meter.Limit -= line.UnreportedAllowance;
        Replace(line);
    }

    /// <summary>
    /// A region that has answered half of a request goes back to where it was. The ledger keeps its calls.
    /// </summary>
    private void Undo(Batch batch)
    {
        if (batch.Request is IRegionRequest)
            Array.ForEach(batch.Blocks, backups.Distrust);
    }

    private void Replace(WorkerLine line)
    {
        if (connection.IsLost)
            throw new HostException(ClusterErrors.ClusterLost(connection.Address));
        lines = Array.FindAll(lines, other => other != line);
        if (!line.WasForgotten && lost.Add(line.Silo))
            warn(ClusterErrors.WorkerLost(line.Name, line.Blocks.Count));
        line.Blocks.ForEach(backups.Distrust);
        Place([.. line.Blocks]);
    }

    private void Place(int[] blocks)
    {
        // Workers that have joined since the last placement count too.
        SiloAddress[] strangers = [.. connection.Members.Except(lost).Except(lines.Select(line => line.Silo)).OrderBy(silo => silo.Endpoint.ToString(), StringComparer.Ordinal)];
        var greeted = Task.WhenAll(strangers.Select(silo => Task.Run(() => Greet(silo)))).GetAwaiter().GetResult();
        lines = [.. lines, .. greeted.OfType<WorkerLine>()];

        var absences = lost.Select(silo => $"{silo.Endpoint} was lost").Concat(strangers.Where((_, index) => greeted[index] is null).Select(silo => $"{silo.Endpoint} does not answer"));
        foreach (var (block, worker) in placement.Place(blocks, [.. lines.Select(line => (line.Name, line.Offer, line.Blocks.AsEnumerable()))], absences))
        {
            (homes[block], lines[worker].LacksRecords) = (lines[worker], true);
            lines[worker].Blocks.Add(block);
        }
    }

    private async Task<WorkerLine?> Greet(SiloAddress silo)
    {
        try
        {
            return new WorkerLine(connection, silo, await connection.Worker(silo).Describe(), job, formulation.Model);
        }
        catch (Exception error) when (OrleansProcess.IsTransportFailure(error))
        {
            return null;
        }
    }

    private void Pulse() => Array.ForEach(lines, line => line.Pulse());
}
