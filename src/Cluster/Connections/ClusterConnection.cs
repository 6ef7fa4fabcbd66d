using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using AlcLang.Cluster.Network;
using AlcLang.Cluster.Protocol;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Messaging;

namespace AlcLang.Cluster.Connections;

/// <summary>An Orleans client, and the latest that it has heard of the cluster's membership.</summary>
internal sealed class ClusterConnection : IDisposable
{
    private readonly IHost host;
    private readonly Gateways gateways;
    private readonly CancellationTokenSource closing = new();
    private volatile bool isLost;

    private ClusterConnection(IPEndPoint address, Certificates? certificates)
    {
        (Address, gateways) = (address, new Gateways(address));
        var builder = OrleansProcess.NewBuilder();
        builder.UseOrleansClient(client =>
        {
            client.Services.AddSingleton<IGatewayListProvider>(gateways);
            client.UseConnectionRetryFilter((_, _) => Task.FromResult(false));
            client.Configure<GatewayOptions>(gateway => gateway.GatewayListRefreshPeriod = Timing.Pulse);
            client.Configure<ClientMessagingOptions>(messaging =>
            {
                OrleansProcess.Configure(messaging);
                messaging.LocalAddress = IPAddress.Loopback;

                // All calls take one gateway for as long as it lives, so that another worker's death loses only that worker's calls.
                messaging.ClientSenderBuckets = 1;
            });
            if (certificates is not null)
                client.UseTls(certificates.Secure);
        });
        host = builder.Build();
    }

    /// <summary>Raised after each attempt to read the membership.</summary>
    public event Action? Pulsed;

    public IPEndPoint Address { get; }

    public IReadOnlyList<SiloAddress> Members => gateways.Members;

    /// <summary>Whether no worker has answered for longer than <see cref="Timing.Patience"/>.</summary>
    public bool IsLost => isLost;

    public IWorkerGrain Nearest => Grain(IWorkerGrain.Nearest);

    /// <param name="address">Any worker of the cluster.</param>
    /// <param name="certificates">Ours, if it uses TLS.</param>
    /// <param name="wait">How long a worker that does not listen yet is waited for.</param>
    /// <param name="cancellation">Gives up.</param>
    /// <exception cref="ModelException">The worker is unreachable, or turns us away.</exception>
    public static ClusterConnection Open(IPEndPoint address, Certificates? certificates, TimeSpan wait, CancellationToken cancellation)
    {
        for (var waited = Stopwatch.StartNew(); !Listens(address, cancellation); cancellation.WaitHandle.WaitOne(Timing.Pulse / 5))
        {
            if (waited.Elapsed >= wait)
                throw new ModelException(ClusterErrors.Unreachable(address));
        }

        var connection = new ClusterConnection(address, certificates);
        try
        {
            Task.Run(connection.Start, cancellation).WaitAsync(2 * Timing.Response, cancellation).GetAwaiter().GetResult();
            return connection;
        }
        catch (Exception error)
        {
            connection.Dispose();
            cancellation.ThrowIfCancellationRequested();
            if (OrleansProcess.IsTransportFailure(error))
                throw new ModelException(error.GetBaseException() is TimeoutException ? ClusterErrors.Unreachable(address) : ClusterErrors.TurnedAway(address, certificates is not null));
            throw;
        }
    }

    public IWorkerGrain Worker(SiloAddress silo) => Grain(silo.ToParsableString());

    public void Dispose()
    {
        closing.Cancel();
        OrleansProcess.Stop(host);
        closing.Dispose();
    }

    // Orleans fails alike where nothing listens and where a certificate is refused, but the cures differ.
    private static bool Listens(IPEndPoint worker, CancellationToken cancellation)
    {
        using var socket = new Socket(worker.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.ConnectAsync(OrleansProcess.GatewayOf(worker), cancellation).AsTask().WaitAsync(Timing.Patience, cancellation).GetAwaiter().GetResult();
            return true;
        }
        catch (Exception error) when (error is SocketException or TimeoutException)
        {
            return false;
        }
    }

    private IWorkerGrain Grain(string key) => host.Services.GetRequiredService<IClusterClient>().GetGrain<IWorkerGrain>(key);

    private async Task Start()
    {
        var closed = closing.Token;
        await host.StartAsync(closed);
        gateways.Members = await Nearest.Members();
        _ = Task.Run(() => Watch(closed), closed);
    }

    private async Task Watch(CancellationToken closed)
    {
        using var pulse = new PeriodicTimer(Timing.Pulse);
        var failing = new Stopwatch();
        while (!isLost && await pulse.WaitForNextTickAsync(closed))
        {
            try
            {
                gateways.Members = await Nearest.Members();
                failing.Reset();
            }
            catch (Exception error) when (OrleansProcess.IsTransportFailure(error))
            {
                failing.Start();
                isLost = failing.Elapsed > Timing.Patience;
            }

            Pulsed?.Invoke();
        }
    }
}
