using AlcLang.Cluster.Connections;
using AlcLang.Cluster.Network;
using AlcLang.Cluster.Protocol;
using AlcLang.Runtime.Coordination;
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
    private readonly Iterates iterates;
    private readonly WorkerLine[] homes;
    private readonly HashSet<SiloAddress> lost = [];
    private volatile WorkerLine[] lines = [];
    private SettledScales? scales;

    /// <exception cref="ModelException">No worker can take one of the subproblems.</exception>
    public ClusterHost(ClusterConnection connection, Formulation formulation, WarmStart? start, Action<Diagnostic> warn, CancellationToken stop)
    {
        (this.connection, this.formulation, this.warn, this.stop) = (connection, formulation, warn, stop);
        (job, placement, iterates) = (Job.Of(formulation, start), new Placement(formulation), new Iterates(formulation.Blocks.Length));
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

    public void Adopt(SettledScales scales) => this.scales = scales;

    public void Ask(Request request, int[] blocks, Effort[] efforts)
    {
        while (blocks.Length > 0)
            blocks = Attempt(request, blocks, efforts);
    }

    public void Dispose()
    {
        connection.Pulsed -= Pulse;
        Task.WaitAny([Task.WhenAll(lines.Select(line => line.Close()))], Timing.Farewell);
    }

    /// <summary>Sends each worker its batch, and returns the blocks that had to move before they could answer.</summary>
    private int[] Attempt(Request request, int[] blocks, Effort[] efforts)
    {
        using var abort = new CancellationTokenSource();
        var calls = new List<(WorkerLine Line, Batch Batch, Task<bool> Answered)>();
        foreach (var held in blocks.GroupBy(block => homes[block]))
        {
            var batch = new Batch(request, efforts)
            {
                Blocks = [.. held],
                Iterates = [.. held.Select(block => iterates.Missing(block, request))],
                Scales = scales,
            };
            calls.Add((held.Key, batch, Task.Run(() => held.Key.Ask(batch, stop, abort.Token))));
        }

        var unanswered = new List<int>();
        try
        {
            while (calls.Count > 0)
            {
                int first = Task.WaitAny([.. calls.Select(call => call.Answered)]);
                var (line, batch, answered) = calls[first];
                calls.RemoveAt(first);
                if (answered.GetAwaiter().GetResult())
                {
                    iterates.Record(batch);
                    continue;
                }

                Replace(line);
                unanswered.AddRange(batch.Blocks);
            }
        }
        finally
        {
            // After a failure the others are called off, and bring back what they have paid for.
            abort.Cancel();
            Task.WaitAny(Task.WhenAll(calls.Select(call => call.Answered)));
        }

        return [.. unanswered];
    }

    private void Replace(WorkerLine line)
    {
        if (connection.IsLost)
            throw new HostException(ClusterErrors.ClusterLost(connection.Address));
        lines = Array.FindAll(lines, other => other != line);
        if (!line.WasForgotten && lost.Add(line.Silo))
            warn(ClusterErrors.WorkerLost(line.Name, line.Blocks.Count));
        line.Blocks.ForEach(iterates.Moved);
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
