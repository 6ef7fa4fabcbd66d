using System.Net;
using AlcLang.Cluster.Network;
using Orleans.Messaging;

namespace AlcLang.Cluster.Connections;

/// <summary>The ways into a cluster: the worker that was named, and the others once it has told of them. A client so needs no access to Redis.</summary>
internal sealed class Gateways(IPEndPoint named) : IGatewayListProvider
{
    public IReadOnlyList<SiloAddress> Members { get; set; } = [];

    public TimeSpan MaxStaleness => Timing.Pulse;

    public bool IsUpdatable => true;

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public Task<IList<Uri>> GetGateways() => Task.FromResult<IList<Uri>>(
        [.. Members.Select(member => member.Endpoint).Prepend(named).Distinct().Select(worker => OrleansProcess.GatewayOf(worker).ToGatewayUri())]);
}
