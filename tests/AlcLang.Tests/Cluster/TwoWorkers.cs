using AlcLang.Tests.Support;

namespace AlcLang.Tests.Cluster;

/// <summary>A cluster that several tests share. Only its first worker runs externs.</summary>
public sealed class TwoWorkers : IDisposable
{
    public TwoWorkers()
    {
        First = Server.Worker("--allow-extern", "--extern-folder", Tools.Root, "--lease", "8");
        Joined = Server.Worker("--join", First.Address, "--threads", "2");
    }

    internal ScratchFolder Tools { get; } = new();

    internal Server First { get; }

    internal Server Joined { get; }

    /// <summary>The cluster's address, once it is ready.</summary>
    internal string Address
    {
        get
        {
            First.AwaitReady();
            Joined.AwaitReady();
            return First.Address;
        }
    }

    public void Dispose()
    {
        Joined.Dispose();
        First.Dispose();
        Tools.Dispose();
    }
}
