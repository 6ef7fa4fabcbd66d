namespace AlcLang.Cluster.Network;

/// <summary>How long anything waits. None of it limits a round, since no call lasts longer than a <see cref="Pulse"/>.</summary>
internal static class Timing
{
    /// <summary>How often a busy worker reports, and a client renews its leases and reads the membership.</summary>
    public static readonly TimeSpan Pulse = TimeSpan.FromSeconds(1);

    /// <summary>The period of Orleans' probes. Three that are missed end a worker's membership.</summary>
    public static readonly TimeSpan Probe = TimeSpan.FromSeconds(2);

    /// <summary>How long calls may go on failing before their worker or cluster is given up.</summary>
    public static readonly TimeSpan Patience = 3 * Probe;

    /// <summary>The longest that one message and its reply may take.</summary>
    public static readonly TimeSpan Response = TimeSpan.FromSeconds(15);

    /// <summary>How long a new worker waits for its cluster.</summary>
    public static readonly TimeSpan Join = TimeSpan.FromSeconds(30);

    /// <summary>How long taking leave may last.</summary>
    public static readonly TimeSpan Farewell = TimeSpan.FromSeconds(4);
}
