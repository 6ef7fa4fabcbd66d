using System.Globalization;
using System.Net;
using System.Net.Sockets;

namespace AlcLang.Cluster.Network;

/// <summary>A <c>HOST:PORT</c> as it was given. Only <see cref="Resolve"/> looks a name up.</summary>
internal sealed record Address(string Host, int Port)
{
    /// <summary>No name but <c>localhost</c> counts, since only a look-up could tell where another leads.</summary>
    public bool IsLoopback => Literal is { } address && IPAddress.IsLoopback(address);

    private IPAddress? Literal =>
        Host.Equals("localhost", StringComparison.OrdinalIgnoreCase) ? IPAddress.Loopback : IPAddress.TryParse(Host, out var address) ? address : null;

    /// <summary>Null unless the text names one machine, and a port that leaves room for the next.</summary>
    public static Address? Parse(string text)
    {
        int colon = text.LastIndexOf(':');
        if (colon < 1 || !int.TryParse(text.AsSpan(colon + 1), NumberStyles.None, CultureInfo.InvariantCulture, out int port) || port is < 1 or >= IPEndPoint.MaxPort)
            return null;
        string host = text[..colon];
        bool isBracketed = host is ['[', .., ']'];
        var address = new Address(isBracketed ? host[1..^1] : host, port);
        bool isEveryAddress = address.Literal is { } literal && (literal.Equals(IPAddress.Any) || literal.Equals(IPAddress.IPv6Any));
        return isEveryAddress || Uri.CheckHostName(address.Host) == UriHostNameType.Unknown || isBracketed != host.Contains(':') ? null : address;
    }

    /// <exception cref="ModelException">The name is unknown.</exception>
    public IPEndPoint Resolve(Certificates? certificates)
    {
        if (!IsLoopback)
            ArgumentNullException.ThrowIfNull(certificates);
        try
        {
            return new IPEndPoint(Literal ?? Dns.GetHostAddresses(Host).OrderBy(address => address.AddressFamily != AddressFamily.InterNetwork).First(), Port);
        }
        catch (SocketException)
        {
            throw new ModelException(ClusterErrors.UnknownHost(Host));
        }
    }
}
