using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;

namespace EcoSweep.Cluster.Security;

/// <summary>
/// Tries a coordinator's TLS before Akka does. That tells one that is not up yet from one with other credentials, which Akka
/// does not, and shows which of this machine's addresses leads there.
/// </summary>
internal static class Handshake
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(4);

    /// <summary>
    /// Why a coordinator that has passed it may yet give no answer: Akka drops what is sent to it under another name.
    /// </summary>
    public static string WhyUnanswered(AccessFile access) =>
        $"The coordinator at {string.Join(" or ", access.Coordinators)} has the right credentials, "
        + "but does not answer to that address. The access file must spell host and port "
        + "as the coordinator's own does, also through a tunnel";

    /// <summary>This machine's address on the way to the first coordinator that answers, or null if none does.</summary>
    /// <exception cref="ClusterException">Something answers, but nothing that holds these credentials.</exception>
    public static async Task<IPAddress?> FindRouteAsync(
        AccessFile access, IEnumerable<Endpoint> coordinators, CancellationToken stop)
    {
        ClusterException? stranger = null;
        await foreach (var attempt in Task.WhenEach(coordinators.Select(coordinator => TryAsync(access, coordinator, stop))))
        {
            try
            {
                if (await attempt is { } route)
                {
                    return route;
                }
            }
            catch (ClusterException error)
            {
                stranger = error;
            }
        }

        return stranger is null ? null : throw stranger;
    }

    private static async Task<IPAddress?> TryAsync(AccessFile access, Endpoint coordinator, CancellationToken stop)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(stop);
        limit.CancelAfter(Timeout);
        var isStranger = false;
        try
        {
            using var client = await Dialler.ConnectAsync(coordinator, limit.Token);
            await using var tls = new SslStream(client.GetStream());
            await tls.AuthenticateAsClientAsync(
                new SslClientAuthenticationOptions
                {
                    TargetHost = coordinator.Host,
                    LocalCertificateSelectionCallback = (_, _, _, _, _) => access.Certificate,
                    RemoteCertificateValidationCallback = (_, peer, _, _) => !(isStranger = !access.Trusts(peer)),
                },
                limit.Token);
            return ((IPEndPoint)client.Client.LocalEndPoint!).Address;
        }
        catch (AuthenticationException) when (isStranger)
        {
            throw new ClusterException(
                $"Refused: the credentials in the access file are not those of the coordinator at {coordinator}. "
                + "Use the access file that the coordinator itself wrote or was given.");
        }
        catch (Exception error)
            when (error is SocketException or IOException or AuthenticationException or OperationCanceledException)
        {
            return null;
        }
    }
}
