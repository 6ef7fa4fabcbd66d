using System.Net;
using AlcLang.Cluster.Connections;
using AlcLang.Cluster.Network;
using AlcLang.Cluster.Protocol;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using StackExchange.Redis;

namespace AlcLang.Cluster.Workers;

/// <summary>Where Orleans keeps a cluster's membership table: in its first worker, or in Redis.</summary>
internal sealed record Membership(IPEndPoint Address, bool IsRedis)
{
    /// <exception cref="ModelException">The cluster to join is unreachable, or is not one that this worker can join.</exception>
    public static Membership Find(WorkerSettings settings, IPEndPoint own, CancellationToken cancellation)
    {
        if (settings.Redis is not null)
            return new Membership(settings.Redis.Resolve(settings.Certificates), IsRedis: true);
        if (settings.Join?.Resolve(settings.Certificates) is not { } member || member.Equals(own))
            return new Membership(own, IsRedis: false);

        using var connection = ClusterConnection.Open(member, settings.Certificates, Timing.Join, cancellation);
        var offer = connection.Nearest.Describe().GetAwaiter().GetResult();
        if (offer.Build != Offer.ThisBuild)
            throw new ModelException(ClusterErrors.OtherBuild($"the worker {member}"));
        return offer.UsesRedis
            ? throw new ModelException(ClusterErrors.MembershipIsInRedis(member, offer.Membership))
            : new Membership(IPEndPoint.Parse(offer.Membership), IsRedis: false);
    }

    public void Configure(ISiloBuilder silo, Certificates? certificates)
    {
        silo.Configure<ClusterMembershipOptions>(membership =>
        {
            membership.ProbeTimeout = membership.MinProbeTimeout = Timing.Probe;
            membership.MaxProbeTimeout = 2 * Timing.Probe;

            // After all workers were killed, a new one waits until three of these signs of life are missing from the table.
            membership.IAmAliveTablePublishTimeout = membership.TableRefreshTimeout = Timing.Patience;
            membership.MaxJoinAttemptTime = 2 * Timing.Join;
        });
        if (!IsRedis)
        {
            silo.UseDevelopmentClustering(Address);
            return;
        }

        silo.UseRedisClustering(redis => redis.ConfigurationOptions = new ConfigurationOptions
        {
            EndPoints = { Address },
            Ssl = certificates is not null,
            SslClientAuthenticationOptions = certificates is null ? null : _ => certificates.ClientOptions(),
        });
    }
}
