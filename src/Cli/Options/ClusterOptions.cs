using System.CommandLine;
using System.Runtime.CompilerServices;
using AlcLang.Cluster.Clients;
using AlcLang.Runtime;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Model;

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

    public SolveResult Solve(ParseResult arguments, Terminal terminal, BoundModel model, Partition partition, SolveOptions options, CancellationToken cancellation)
    {
        if (cluster.Text(arguments) is not null)
            return SolveOnCluster(arguments, terminal, model, partition, options, cancellation);
        return network.AreGiven(arguments)
            ? throw new UsageException("the --tls options are for a cluster", "add --cluster HOST:PORT, or leave them out")
            : Solver.Solve(model, partition, options, cancellation);
    }

    // A method of its own, so that a local solve loads nothing of the cluster.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private SolveResult SolveOnCluster(ParseResult arguments, Terminal terminal, BoundModel model, Partition partition, SolveOptions options, CancellationToken cancellation) =>
        new ClusterSolver(network.ReadAddress(arguments, cluster)!, network.ReadCertificates(arguments), warning => terminal.Report([warning]))
            .Solve(model, partition, options, cancellation);
}
