using System.Net;
using System.Net.Sockets;

namespace EcoSweep.Cluster.Security;

/// <summary>Connects to whichever of a name's addresses answers first, since any of them may be dead.</summary>
internal static class Dialler
{
    /// <exception cref="SocketException">The name is unknown, or none of its addresses answers.</exception>
    public static async Task<TcpClient> ConnectAsync(Endpoint place, CancellationToken stop)
    {
        using var race = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var addresses = IPAddress.TryParse(place.Host, out var numeric)
            ? [numeric]
            : await Dns.GetHostAddressesAsync(place.Host, stop);
        TcpClient? winner = null;
        await foreach (var attempt in Task.WhenEach(
            addresses.Distinct().Select(address => TryAsync(address, place.Port, race.Token))))
        {
            var client = await attempt;
            if (winner is null && client is not null)
            {
                winner = client;
                await race.CancelAsync();
            }
            else
            {
                client?.Dispose();
            }
        }

        return winner ?? throw new SocketException((int)SocketError.HostUnreachable);
    }

    private static async Task<TcpClient?> TryAsync(IPAddress address, int port, CancellationToken stop)
    {
        TcpClient? client = null;
        try
        {
            client = new TcpClient(address.AddressFamily);
            await client.ConnectAsync(address, port, stop);
            return client;
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            client?.Dispose();
            return null;
        }
    }
}
