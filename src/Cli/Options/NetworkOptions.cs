using System.CommandLine;
using AlcLang.Cluster.Network;

namespace AlcLang.Cli.Options;

/// <summary>The options of every command that joins a cluster, and the rule that only loopback may do without them.</summary>
internal sealed class NetworkOptions
{
    private readonly TextOption[] files =
    [
        new("--tls-cert", "FILE", "This side's certificate, in PEM form. Any address but loopback needs it and the next two."),
        new("--tls-key", "FILE", "The private key of that certificate."),
        new("--tls-ca", "FILE", "The certificate of the authority that signs all of the cluster's."),
    ];

    public NetworkOptions(Command command) => Array.ForEach(files, command.Add);

    public bool AreGiven(ParseResult arguments) => Array.Exists(files, file => file.Text(arguments) is not null);

    /// <summary>The address that an option gives, if any. No name is looked up.</summary>
    public Address? ReadAddress(ParseResult arguments, TextOption option)
    {
        if (option.Text(arguments) is not { } text)
            return null;
        var address = Address.Parse(text) ?? throw new UsageException(
            $"{option.Name} must be HOST:PORT, not '{text}'", "name one machine and a port up to 65534, as in 127.0.0.1:7000 or [::1]:7000");
        return address.IsLoopback || AreGiven(arguments) ? address : throw new UsageException(
            $"{option.Name} {text} is not a loopback address, so it needs mutual TLS", "give --tls-cert, --tls-key and --tls-ca; docs/cluster.md shows how to make them");
    }

    public Certificates? ReadCertificates(ParseResult arguments)
    {
        if (!AreGiven(arguments))
            return null;
        string[] paths = Array.ConvertAll(
            files, file => file.Text(arguments) ?? throw new UsageException($"{file.Name} is missing", "give all of --tls-cert, --tls-key and --tls-ca, or none"));
        return Certificates.Read(paths[0], paths[1], paths[2]);
    }

    public void Guard(ParseResult arguments, FileGuard guard) => Array.ForEach(files, file => guard.Reads(file.Text(arguments), $"the file of {file.Name}"));
}
