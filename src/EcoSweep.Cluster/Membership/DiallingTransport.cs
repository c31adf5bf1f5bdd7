using System.Net;
using System.Net.Sockets;
using Akka.Actor;
using Akka.Configuration;
using Akka.Remote.Transport;
using EcoSweep.Cluster.Security;
using Google.Protobuf;

namespace EcoSweep.Cluster.Membership;

/// <summary>
/// Akka's own TCP transport, which is handed a numeric address that answers. By itself it tries one IPv4 address of a name,
/// dead or not, and none of IPv6.
/// </summary>
internal sealed class DiallingTransport : Transport
{
    private const string AkkasOwn = "Akka.Remote.Transport.DotNetty.TcpTransport, Akka.Remote";

    private readonly Transport _inner;
    private readonly TimeSpan _timeout;

    public DiallingTransport(ActorSystem system, Config config)
    {
        System = system;
        Config = config;
        _inner = (Transport)Activator.CreateInstance(Type.GetType(AkkasOwn, throwOnError: true)!, system, config)!;
        _timeout = config.GetTimeSpan("connection-timeout");
        SchemeIdentifier = _inner.SchemeIdentifier;
    }

    public override long MaximumPayloadBytes => _inner.MaximumPayloadBytes;

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen() => _inner.Listen();

    public override bool IsResponsibleFor(Address remote) => _inner.IsResponsibleFor(remote);

    public override Task<bool> Shutdown() => _inner.Shutdown();

    public override async Task<AssociationHandle> Associate(Address remoteAddress) =>
        IPAddress.TryParse(remoteAddress.Host, out _)
            ? await _inner.Associate(remoteAddress)
            : new NamedHandle(await _inner.Associate(remoteAddress.WithHost(await FindAsync(remoteAddress))), remoteAddress);

    private async Task<string> FindAsync(Address remote)
    {
        using var limit = new CancellationTokenSource(_timeout);
        try
        {
            using var trial = await Dialler.ConnectAsync(new Endpoint(remote.Host!, remote.Port!.Value), limit.Token);
            return new Endpoint(((IPEndPoint)trial.Client.RemoteEndPoint!).Address.ToString(), 0).UrlHost;
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            throw new InvalidAssociationException($"No address of {remote.Host} answers.", error);
        }
    }

    /// <summary>A connection under the name by which its other end knows itself.</summary>
    private sealed class NamedHandle : AssociationHandle
    {
        private readonly AssociationHandle _inner;

        public NamedHandle(AssociationHandle inner, Address remote)
            : base(inner.LocalAddress, remote)
        {
            _inner = inner;
            ReadHandlerSource = inner.ReadHandlerSource;
        }

        public override bool Write(ByteString payload) => _inner.Write(payload);

        [Obsolete("Akka has every handle override it.")]
        public override void Disassociate() => _inner.Disassociate();
    }
}
