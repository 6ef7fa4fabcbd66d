using AlcLang.Cluster.Network;
using AlcLang.Runtime.Model;

namespace AlcLang.Cluster.Workers;

/// <summary>What its operator decides about a worker.</summary>
/// <param name="Listen">Where other workers reach it. Clients use the next port.</param>
internal sealed record WorkerSettings(Address Listen)
{
    /// <summary>Any worker of the cluster to join. With neither this nor <see cref="Redis"/>, the worker starts a cluster.</summary>
    public Address? Join { get; init; }

    /// <summary>The server that holds the membership.</summary>
    public Address? Redis { get; init; }

    public Certificates? Certificates { get; init; }

    /// <summary>How many subproblems of a solve it works on at once.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>The subsystems and families that it hosts; empty for all.</summary>
    public string[] Subsystems { get; init; } = [];

    /// <summary>The full path of the folder that externs run from, or null if none may run.</summary>
    public string? ExternFolder { get; init; }

    /// <summary>Where it leaves the folder of each batch call, or null to remove them.</summary>
    public string? KeepRuns { get; init; }

    /// <summary>Whether it binds a model past the usual limits. No client can ask for that.</summary>
    public bool AllowsLarge { get; init; }

    public BindLimits Limits =>
        AllowsLarge ? BindLimits.Lifted : BindLimits.Usual with { HowToLift = "start each worker with --allow-large too" };

    /// <summary>How long it keeps a solve whose client has fallen silent.</summary>
    public TimeSpan Lease { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>Takes a line when the worker is ready, and when a solve begins or ends.</summary>
    public Action<string> Log { get; init; } = _ => { };
}
