using AlcLang.Cluster.Connections;
using AlcLang.Cluster.Network;
using AlcLang.Cluster.Protocol;
using AlcLang.Runtime.Subproblems.Hosting;

namespace AlcLang.Cluster.Clients;

/// <summary>Solves a model with its subproblems on the cluster that has a worker at this address.</summary>
internal sealed class ClusterSolver(Address address, Certificates? certificates, Action<Diagnostic> warn)
{
    /// <exception cref="ModelException">The cluster is unreachable, or cannot take the model. No file has been written then.</exception>
    public T Host<T>(SolveOptions options, Func<HostFactory, T> work, CancellationToken cancellation)
    {
        using var connection = ClusterConnection.Open(address.Resolve(certificates), certificates, TimeSpan.Zero, cancellation);
        return work((formulation, start, stop) =>
            new ClusterHost(connection, formulation, Job.Of(formulation, start, options.ExternJobs), warn, stop));
    }
}
