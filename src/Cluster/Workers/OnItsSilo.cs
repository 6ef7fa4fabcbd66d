using AlcLang.Cluster.Protocol;
using Orleans.GrainDirectory;
using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace AlcLang.Cluster.Workers;

/// <summary>
/// Puts a grain on the silo that its key names, and so needs only an empty directory. Orleans' own is spread over the
/// silos, and one's death would make the others' grains hard to find until it is noticed.
/// </summary>
internal sealed class OnItsSilo : PlacementStrategy, IPlacementDirector, IGrainDirectory
{
    public const string DirectoryName = "empty";

    public override bool IsUsingGrainDirectory => false;

    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
        Task.FromResult(target.GrainIdentity.Key.ToString() is { } key and not IWorkerGrain.Nearest ? SiloAddress.FromParsableString(key) : context.LocalSilo);

    public Task<GrainAddress?> Lookup(GrainId grainId) => Task.FromResult<GrainAddress?>(null);

    public Task<GrainAddress?> Register(GrainAddress address) => Task.FromResult<GrainAddress?>(address);

    public Task Unregister(GrainAddress address) => Task.CompletedTask;

    public Task UnregisterSilos(List<SiloAddress> siloAddresses) => Task.CompletedTask;
}

[AttributeUsage(AttributeTargets.Class)]
internal sealed class OnItsSiloAttribute() : PlacementAttribute(new OnItsSilo());
