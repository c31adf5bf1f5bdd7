using System.Globalization;
using System.Net;
using System.Net.Sockets;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Security;

/// <summary>A host and a port. Port 0 stands for any free one.</summary>
internal sealed record Endpoint(string Host, int Port)
{
    /// <summary>Whether it means all of this machine's addresses, and so is no use for reaching it.</summary>
    public bool IsWildcard => Host is "0.0.0.0" or "::";

    /// <summary>The host as URLs spell it.</summary>
    public string UrlHost => Host.Contains(':', StringComparison.Ordinal) ? $"[{Host}]" : Host;

    public static Endpoint Parse(string text, bool needsPort = true)
    {
        var colon = text.LastIndexOf(':');
        var hasPort = colon > text.LastIndexOf(']');
        var host = hasPort ? text[..colon] : text;
        var port = 0;
        var isBare = Uri.CheckHostName(host) is UriHostNameType.Dns or UriHostNameType.IPv4;
        var isBracketed = host is ['[', .., ']'] && Uri.CheckHostName(host) == UriHostNameType.IPv6;
        if (!(isBare || isBracketed) || host.All(char.IsAsciiDigit) || (needsPort && !hasPort)
            || (hasPort && !int.TryParse(text[(colon + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out port))
            || port > IPEndPoint.MaxPort)
        {
            throw new BadInputException(
                $"{Printable.Quoted(text)} is not an address. Write {(needsPort ? "HOST:PORT" : "HOST or HOST:PORT")}, "
                + "such as node01:7400, 10.0.0.5:7400 or [fd00::5]:7400, with a port up to 65535.");
        }

        return new Endpoint(isBracketed ? IPAddress.Parse(host).ToString() : host.ToLowerInvariant(), port);
    }

    /// <summary>
    /// Checks that this machine can listen here. Returns the same place with a numeric address and a definite port.
    /// </summary>
    public Endpoint Reserve()
    {
        try
        {
            var address = IPAddress.TryParse(Host, out var given)
                ? given
                : Dns.GetHostAddresses(Host).MinBy(found =>
                    (found.AddressFamily != AddressFamily.InterNetwork, IPAddress.IsLoopback(found)))
                    ?? throw new SocketException((int)SocketError.HostNotFound);
            using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(address, Port));
            return new Endpoint(address.ToString(), ((IPEndPoint)socket.LocalEndPoint!).Port);
        }
        catch (SocketException error)
        {
            throw new BadInputException($"Cannot listen on {this}: {error.Message}. " + (
                error.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied
                    ? "Choose another port."
                    : "Give a name or address of this machine."));
        }
    }

    public override string ToString() => $"{UrlHost}:{Port}";
}
