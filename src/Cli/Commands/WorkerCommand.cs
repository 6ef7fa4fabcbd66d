using System.CommandLine;
using AlcLang.Cli.Options;
using AlcLang.Cluster.Workers;

namespace AlcLang.Cli.Commands;

internal sealed class WorkerCommand : ToolCommand
{
    private readonly TextOption listen = new("--listen", "HOST:PORT", "This worker's address. It uses PORT and PORT + 1.");
    private readonly TextOption join = new("--join", "HOST:PORT", "Join the cluster of the worker at this address, instead of starting one.");
    private readonly TextOption redis = new("--redis", "HOST:PORT", "Keep the membership in this Redis server, so that the cluster outlives any worker.");
    private readonly TextOption threads = new("--threads", "N", "Subproblems of a solve to work on at once; all cores by default.");
    private readonly Option<string[]> subsystem = new("--subsystem") { HelpName = "NAME", Description = "Host only this subsystem or family. May be repeated." };
    private readonly Flag allowExtern = new("--allow-extern", "Let clients' models run the programs and assemblies that their externs name.");
    private readonly Flag allowLarge = new("--allow-large", "Lift the limits on the size of clients' models.");
    private readonly TextOption folder = new("--extern-folder", "DIR", "Where externs run from; the working directory by default.");
    private readonly TextOption keepRuns = SolveOption.KeepRuns();
    private readonly TextOption lease = new("--lease", "SECONDS", "Free a solve whose client has been silent for this long; 30 by default.");
    private readonly NetworkOptions network;

    public WorkerCommand()
        : base("worker", "Solve subproblems as a member of a cluster.")
    {
        foreach (var option in (Option[])[listen, join, redis, threads, subsystem, allowExtern, folder, keepRuns, allowLarge, lease])
            Add(option);
        network = new NetworkOptions(this);
    }

    public override string Notes => """
        Examples:
          alcc worker --listen 127.0.0.1:7000
          alcc worker --listen 127.0.0.1:7002 --join 127.0.0.1:7000 --subsystem Wing --allow-extern --extern-folder tools
          alcc solve wing.alc --cluster 127.0.0.1:7000 --allow-extern

        A worker prints a line with 'ready' once it serves. Ctrl-C or SIGTERM stops it, and its subproblems move.
        """;

    public override int Run(ParseResult arguments, Terminal terminal)
    {
        var settings = ReadSettings(arguments) with { Log = line => Print(terminal.Out, line) };
        if (settings.AllowsLarge)
            terminal.GuardMemory();
        using var cancellation = new CancellationTokenSource();
        using var interrupts = terminal.CatchInterrupts(cancellation);
        Worker.Run(settings, cancellation.Token);
        return ExitCode.Done;
    }

    private static void Print(TextWriter writer, string line)
    {
        lock (writer)
        {
            writer.WriteLine(line);
            writer.Flush();
        }
    }

    private WorkerSettings ReadSettings(ParseResult arguments)
    {
        if (join.Text(arguments) is not null && redis.Text(arguments) is not null)
            throw new UsageException("--join and --redis both say which cluster to join", "give every worker of a lasting cluster --redis alone");
        var settings = new WorkerSettings(network.ReadAddress(arguments, listen) ?? throw new UsageException("'worker' needs --listen", "try --listen 127.0.0.1:7000"))
        {
            Join = network.ReadAddress(arguments, join),
            Redis = network.ReadAddress(arguments, redis),
            Subsystems = [.. arguments.GetResult(subsystem)?.Tokens.SelectMany(token => Names(token.Value)) ?? []],
            ExternFolder = ReadFolder(arguments),
            AllowsLarge = allowLarge.IsSet(arguments),
            KeepRuns = keepRuns.Text(arguments),
            Certificates = network.ReadCertificates(arguments),
        };
        return settings with
        {
            Threads = threads.Count(arguments) ?? settings.Threads,
            Lease = lease.Number(arguments, "from 5 to 86400 seconds", value => value is >= 5 and <= 86400) is { } seconds ? TimeSpan.FromSeconds(seconds) : settings.Lease,
        };
    }

    /// <summary>Splits at the commas that are not within the indices of a name such as <c>Panel[1,2]</c>.</summary>
    private static string[] Names(string list)
    {
        int depth = 0;
        string spaced = string.Concat(list.Replace(" ", "").Select(next => (depth += next == '[' ? 1 : next == ']' ? -1 : 0) == 0 && next == ',' ? ' ' : next));
        return spaced.Split(' ', StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } names ? names : throw new UsageException($"--subsystem needs a name, not '{list}'");
    }

    private string? ReadFolder(ParseResult arguments)
    {
        string? given = folder.Text(arguments);
        if (!allowExtern.IsSet(arguments))
            return given is null ? null : throw new UsageException("--extern-folder has no effect without --allow-extern", "add --allow-extern if you trust every client of the cluster");
        return Directory.Exists(given ??= ".") ? Path.GetFullPath(given) : throw new UsageException($"there is no folder '{given}'", "give --extern-folder the folder that holds the tools");
    }
}
