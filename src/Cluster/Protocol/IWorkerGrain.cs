using Orleans.Placement;
using Orleans.Runtime.Placement;

namespace AlcLang.Cluster.Protocol;

/// <summary>A worker as clients see it. The key is its silo's address; <see cref="OnItsSilo.Nearest"/> is whichever takes the call.</summary>
[Alias("worker")]
internal interface IWorkerGrain : IGrainWithStringKey
{
    /// <summary>The silos that Orleans' membership holds to be alive.</summary>
    [Alias("members")]
    [ResponseTimeout("00:00:06")]
    Task<SiloAddress[]> Members();

    [Alias("describe")]
    Task<Offer> Describe();

    /// <summary>Starts on a batch unless it is known, and replies when it is done or a pulse has passed. It is safe to repeat.</summary>
    [Alias("ask")]
    Task<Update> Ask(Question question);

    /// <summary>Keeps a solve that has nothing to ask of this worker for now.</summary>
    [Alias("renew")]
    Task Renew(Guid solve);

    [Alias("close")]
    Task Close(Guid solve);
}

/// <summary>Puts a grain on the silo that its key names. It has no entry in the directory, which another silo's death could take along.</summary>
internal sealed class OnItsSilo : PlacementStrategy, IPlacementDirector
{
    public const string Nearest = "nearest";

    public override bool IsUsingGrainDirectory => false;

    public Task<SiloAddress> OnAddActivation(PlacementStrategy strategy, PlacementTarget target, IPlacementContext context) =>
        Task.FromResult(target.GrainIdentity.Key.ToString() is { } key and not Nearest ? SiloAddress.FromParsableString(key) : context.LocalSilo);
}

[AttributeUsage(AttributeTargets.Class)]
internal sealed class OnItsSiloAttribute() : PlacementAttribute(new OnItsSilo());
