using AlcLang.Cluster.Protocol;
using Orleans.Concurrency;
using Orleans.GrainDirectory;

namespace AlcLang.Cluster.Workers;

/// <summary>The door to a worker's sessions. It holds nothing, so Orleans may deactivate it at any time.</summary>
[Reentrant, OnItsSilo, GrainDirectory(OnItsSilo.DirectoryName)]
internal sealed class WorkerGrain(Sessions sessions, IClusterMembershipService membership) : Grain, IWorkerGrain
{
    public Task<SiloAddress[]> Members() => Task.FromResult<SiloAddress[]>(
        [.. membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active).Select(member => member.SiloAddress)]);

    public Task<Offer> Describe() => Task.FromResult(sessions.Describe());

    public Task<Update> Ask(Question question) => sessions.Ask(question);

    public Task Renew(Guid solve)
    {
        sessions.Renew(solve);
        return Task.CompletedTask;
    }

    public Task Close(Guid solve)
    {
        // The client need not wait while tools shut down.
        Task.Run(() => sessions.Close(solve)).Ignore();
        return Task.CompletedTask;
    }
}
