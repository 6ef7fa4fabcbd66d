using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;

namespace AlcLang.Cluster.Network;

/// <summary>What clients and workers set up alike.</summary>
internal static class OrleansProcess
{
    private const int LargestMessage = 1 << 30;

    /// <summary>A host that reads no settings from files or the environment, catches no signal, and logs only if asked to.</summary>
    public static HostApplicationBuilder NewBuilder()
    {
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { ContentRootPath = AppContext.BaseDirectory });
        builder.Services.AddSingleton<IHostLifetime, OwnedLifetime>();
        builder.Services.Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = "alclang");
        builder.Services.Configure<ConnectionOptions>(connections => connections.OpenConnectionTimeout = Timing.Response);
        if (Environment.GetEnvironmentVariable("ALC_TRACE") is { Length: > 0 })
            builder.Logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        return builder;
    }

    public static void Configure(MessagingOptions messaging) => (messaging.ResponseTimeout, messaging.MaxMessageBodySize) = (Timing.Response, LargestMessage);

    /// <summary>Where a worker takes clients: one port above the one for other workers.</summary>
    public static IPEndPoint GatewayOf(IPEndPoint worker) => new(worker.Address, worker.Port + 1);

    /// <summary>Whether a call failed on its way or met a silo that is stopping, rather than in the code that it called.</summary>
    public static bool IsTransportFailure(Exception error) =>
        error is OrleansException or TimeoutException or IOException or SocketException or OperationCanceledException or ObjectDisposedException;

    /// <summary>Stops a host. One whose peers are gone could wait for them much longer than it is given.</summary>
    public static void Stop(IHost host)
    {
        using var deadline = new CancellationTokenSource(Timing.Farewell);
        var stopping = Task.Run(async () =>
        {
            using (host)
                await host.StopAsync(deadline.Token);
        });
        Task.WaitAny([stopping], Timing.Farewell + Timing.Pulse);
    }

    private sealed class OwnedLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
