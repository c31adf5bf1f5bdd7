using Akka.Actor;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.Hosting;
using Akka.Remote.Transport.DotNetty;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Protocol;
using EcoSweep.Cluster.Security;
using EcoSweep.Contracts;
using Serilog;

namespace EcoSweep.Cluster.Membership;

/// <summary>Starts actor systems that speak mutual TLS and nothing else.</summary>
internal static class Network
{
    public const string CoordinatorRole = "coordinator";

    /// <summary>The singleton's manager, on every coordinator.</summary>
    public const string ManagerName = "coordinator";

    private static readonly TimeSpan StrangersToldEvery = TimeSpan.FromSeconds(10);

    public static Address AddressOf(Endpoint node) => new("akka.ssl.tcp", ActorHost.SystemName, node.UrlHost, node.Port);

    public static async Task<ActorHost> StartAsync(
        Config hocon, AccessFile access, Endpoint bound, string publicHost, ILogger log,
        Action<AkkaConfigurationBuilder>? configure = null)
    {
        // These come before the user's settings, so that no file can turn TLS off.
        var transport = ConfigurationFactory.ParseString($$"""
            akka.remote {
              enabled-transports = ["akka.remote.dot-netty.tcp"]
              dot-netty.tcp {
                transport-class = "{{typeof(DiallingTransport).AssemblyQualifiedName}}"
                enable-ssl = on
                hostname = "{{bound.Host}}"
                port = {{bound.Port}}
                public-hostname = "{{new Endpoint(publicHost, 0).UrlHost}}"
              }
            }
            """);
        ActorHost host;
        try
        {
            await WaitForPortAsync(bound);
            host = await ActorHost.StartAsync(transport.WithFallback(hocon), builder =>
            {
                builder.WithActorRefProvider(ProviderSelection.Cluster.Instance)
                    .AddHocon(ClusterSingleton.DefaultConfig(), HoconAddMode.Append)
                    .AddSetup(Tls(access, log))
                    .WithCustomSerializer("packets", [typeof(Packet)], system => new PacketSerializer(system));
                configure?.Invoke(builder);
            });
        }
        catch (Exception error)
        {
            throw new ClusterException($"Cannot start networking on {bound}: {error.GetBaseException().Message}", error);
        }

        // Akka answers any failed outgoing handshake, even with a worker that is just dying, by leaving the cluster through its
        // coordinated shutdown. That runs only once, so it is used up here, on a last phase that the settings make do nothing.
        await CoordinatedShutdown.Get(host.System)
            .Run(CoordinatedShutdown.UnknownReason.Instance, CoordinatedShutdown.PhaseActorSystemTerminate);
        return host;
    }

    /// <summary>This node's previous actor system may still be letting go of it.</summary>
    private static async Task WaitForPortAsync(Endpoint bound)
    {
        for (var triesLeft = 30; ; triesLeft--)
        {
            try
            {
                bound.Reserve();
                return;
            }
            catch (BadInputException) when (triesLeft > 0)
            {
                await Task.Delay(TimeSpan.FromMilliseconds(500));
            }
        }
    }

    private static DotNettySslSetup Tls(AccessFile access, ILogger log)
    {
        var lastTold = DateTime.MinValue;
        return new DotNettySslSetup(
            access.Certificate,
            suppressValidation: false,
            requireMutualAuthentication: true,
            customValidator: (certificate, _, peer, _, _) =>
            {
                var isTrusted = access.Trusts(certificate);
                if (!isTrusted && DateTime.UtcNow - lastTold > StrangersToldEvery)
                {
                    lastTold = DateTime.UtcNow;
                    log.Warning("Refused a connection with {Peer:l}, which does not have this cluster's credentials", peer);
                }

                return isTrusted;
            });
    }
}
