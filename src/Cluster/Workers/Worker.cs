using System.Net;
using System.Net.Sockets;
using AlcLang.Cluster.Network;
using AlcLang.Cluster.Protocol;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;
using Orleans.Runtime.Hosting;
using static System.FormattableString;

namespace AlcLang.Cluster.Workers;

/// <summary>An Orleans silo that solves subproblems for its cluster's clients.</summary>
internal static class Worker
{
    /// <summary>Serves until it is cancelled.</summary>
    /// <exception cref="ModelException">It cannot listen or join, or its cluster has given it up.</exception>
    public static void Run(WorkerSettings settings, CancellationToken cancellation)
    {
        settings.Certificates?.RequireFitForWorker();
        var own = settings.Listen.Resolve(settings.Certificates);
        RequireFree(own);
        RequireFree(OrleansProcess.GatewayOf(own));

        var membership = Membership.Find(settings, own, cancellation);
        var offer = new Offer(Offer.ThisBuild, settings.Threads, settings.Subsystems, settings.ExternFolder is not null, membership.Address.ToString(), membership.IsRedis);
        var (sessions, eviction) = (new Sessions(settings, offer), new Eviction());
        var host = Build(own, membership, settings.Certificates, sessions, eviction);
        try
        {
            Start(host, membership, cancellation);
            settings.Log($"worker ready on {own}: {Describe(settings)}");
            while (!cancellation.WaitHandle.WaitOne(Timing.Pulse))
            {
                if (eviction.HasHappened)
                    throw new ModelException(ClusterErrors.Evicted());
                sessions.FreeAbandoned().Ignore();
            }
        }
        finally
        {
            Task.WaitAny([sessions.Leave()], Timing.Farewell);
            OrleansProcess.Stop(host);
        }
    }

    // Orleans would share a port with another worker rather than fail.
    private static void RequireFree(IPEndPoint address)
    {
        try
        {
            using var listener = new TcpListener(address);
            listener.Start();
        }
        catch (SocketException error)
        {
            throw new ModelException(ClusterErrors.CannotListen(address, error.Message));
        }
    }

    private static IHost Build(IPEndPoint own, Membership membership, Certificates? certificates, Sessions sessions, Eviction eviction)
    {
        var builder = OrleansProcess.NewBuilder();
        builder.UseOrleans(silo =>
        {
            silo.ConfigureEndpoints(own.Address, own.Port, OrleansProcess.GatewayOf(own).Port);
            silo.Configure<SiloMessagingOptions>(OrleansProcess.Configure);
            silo.AddPlacementDirector<OnItsSilo, OnItsSilo>().AddGrainDirectory(OnItsSilo.DirectoryName, (_, _) => new OnItsSilo());
            silo.Services.AddSingleton(sessions).AddSingleton<IFatalErrorHandler>(eviction);
            membership.Configure(silo, certificates);
            if (certificates is not null)
                silo.UseTls(certificates.Secure);
        });
        return builder.Build();
    }

    private static void Start(IHost host, Membership membership, CancellationToken cancellation)
    {
        try
        {
            host.StartAsync(cancellation).WaitAsync(3 * Timing.Join, cancellation).GetAwaiter().GetResult();
        }
        catch (Exception error)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new ModelException(ClusterErrors.CannotJoin(membership.Address, error.GetBaseException().Message.Split(". ")[0]));
        }
    }

    private static string Describe(WorkerSettings settings) => string.Join(
        "; ",
        Invariant($"{settings.Threads} thread{(settings.Threads == 1 ? "" : "s")}"),
        settings.Subsystems.Length == 0 ? "any subsystem" : $"only {string.Join(", ", settings.Subsystems)}",
        settings.ExternFolder is null ? "no externs" : $"externs from {settings.ExternFolder}",
        settings.Certificates is null ? "no TLS" : "mutual TLS");

    /// <summary>Orleans calls this when it finds its own silo declared dead. Its own handler would abort with a stack trace.</summary>
    private sealed class Eviction : IFatalErrorHandler
    {
        private volatile bool hasHappened;

        public bool HasHappened => hasHappened;

        public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

        public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) => hasHappened = true;
    }
}
