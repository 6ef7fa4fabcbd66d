using System.CommandLine;
using System.Runtime.CompilerServices;
using AlcLang.Cluster.Clients;
using AlcLang.Runtime.Subproblems.Hosting;

namespace AlcLang.Cli.Options;

/// <summary>The options of <c>solve</c> that say where the subproblems are solved.</summary>
internal sealed class ClusterOptions
{
    private readonly TextOption cluster = new("--cluster", "HOST:PORT", "Solve the subproblems on the cluster that has a worker at this address.");
    private readonly NetworkOptions network;

    public ClusterOptions(Command command)
    {
        command.Add(cluster);
        network = new NetworkOptions(command);
    }

    public void Guard(ParseResult arguments, FileGuard guard) => network.Guard(arguments, guard);

    /// <summary>Does some work with the cluster's hosts, or with null for the threads of this process.</summary>
    public T Host<T>(ParseResult arguments, Terminal terminal, SolveOptions options, Func<HostFactory?, T> work, CancellationToken cancellation)
    {
        if (cluster.Text(arguments) is not null)
            return OnCluster(arguments, terminal, options, work, cancellation);
        return network.AreGiven(arguments)
            ? throw new UsageException("the --tls options are for a cluster", "add --cluster HOST:PORT, or leave them out")
            : work(null);
    }

    // A method of its own, so that a local solve loads nothing of the cluster.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private T OnCluster<T>(ParseResult arguments, Terminal terminal, SolveOptions options, Func<HostFactory?, T> work, CancellationToken cancellation) =>
        new ClusterSolver(network.ReadAddress(arguments, cluster)!, network.ReadCertificates(arguments), warning => terminal.Report([warning]))
            .Host(options, work, cancellation);
}
