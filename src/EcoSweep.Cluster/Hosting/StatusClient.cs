using Akka.Actor;
using EcoSweep.Cluster.Membership;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Protocol;
using EcoSweep.Cluster.Security;
using EcoSweep.Contracts;
using Serilog.Core;

namespace EcoSweep.Cluster.Hosting;

/// <summary>Asks a cluster for its progress without joining it.</summary>
internal sealed class StatusClient(ActorHost host, IActorRef link, AccessFile access) : IAsyncDisposable
{
    private const int Tries = 5;
    private static readonly TimeSpan AnswerTimeout = TimeSpan.FromSeconds(2);

    /// <summary>Null when no coordinator is listening.</summary>
    public static async Task<StatusClient?> ConnectAsync(AccessFile access, NodeSettings settings, CancellationToken stop)
    {
        if (await Handshake.FindRouteAsync(access, access.Coordinators, stop) is not { } route)
        {
            return null;
        }

        var own = new Endpoint(route.ToString(), 0);
        var host = await Network.StartAsync(settings.Hocon("worker.conf", "cluster.conf"), access, own, own.Host, Logger.None);

        // All are asked, and only the one that has the singleton answers.
        var routes = access.Coordinators
            .Select(coordinator => new RootActorPath(Network.AddressOf(coordinator)) / "user" / Network.ManagerName / "singleton")
            .Select(ICanTell (path) => host.System.ActorSelection(path))
            .ToArray();
        var link = host.System.ActorOf(
            Props.Create<CoordinatorLink>(routes, TimeSpan.MaxValue, new TaskCompletionSource(), Logger.None));
        return new StatusClient(host, link, access);
    }

    /// <summary>Null when no coordinator answers.</summary>
    public async Task<Progress?> ProgressAsync(CancellationToken stop)
    {
        for (var attempt = 0; attempt < Tries && !stop.IsCancellationRequested; attempt++)
        {
            switch (await link.TryAskAsync<IWireMessage>(new StatusQuery(BySeries: false), AnswerTimeout))
            {
                case StatusAnswer answer:
                    return answer.Progress;
                case Refused refused:
                    throw new ClusterException($"The coordinator refused this node: {refused.Reason}.");
                case null when await Handshake.FindRouteAsync(access, access.Coordinators, stop) is null:
                    return null;
            }
        }

        return null;
    }

    public ValueTask DisposeAsync() => host.DisposeAsync();
}
