using System.Diagnostics;
using Akka.Actor;

namespace EcoSweep.Cluster.Membership;

/// <summary>
/// Lets a transfer's progress count as heartbeats. Akka's own share the connection with it, and wait behind whatever was under
/// way when the link suddenly slowed.
/// </summary>
internal sealed class TransferHeartbeat(ActorSystem system)
{
    private readonly Akka.Cluster.Cluster _cluster = Akka.Cluster.Cluster.Get(system);
    private readonly Stopwatch _sinceLast = Stopwatch.StartNew();

    /// <summary>Returns true if it counted, which it does no more often than real heartbeats come.</summary>
    public bool NoteProgress(Address peer)
    {
        if (_sinceLast.Elapsed < _cluster.Settings.HeartbeatInterval)
        {
            return false;
        }

        _sinceLast.Restart();
        if (_cluster.FailureDetector.IsMonitoring(peer))
        {
            _cluster.FailureDetector.Heartbeat(peer);
        }

        return true;
    }
}
