using EcoSweep.Cluster;
using EcoSweep.Cluster.Hosting;
using EcoSweep.Cluster.Nodes;
using EcoSweep.Cluster.Security;

namespace EcoSweep.Cli.Watching;

/// <summary>A cluster, through its access file. A watch sits out a takeover.</summary>
internal sealed class ClusterStatus(string accessPath, NodeSettings settings) : IStatusSource
{
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(2);

    private readonly AccessFile _access = AccessFile.Load(accessPath);
    private StatusClient? _client;
    private bool _hasAnswered;

    public async Task<Status?> ReadAsync(CancellationToken stop)
    {
        var giveUpAt = DateTime.UtcNow + (!_hasAnswered ? TimeSpan.Zero : _access.HasStandbys ? settings.TakeoverTimeout : Grace);
        do
        {
            _client ??= await StatusClient.ConnectAsync(_access, settings, stop);
            if (_client is not null && await _client.ProgressAsync(stop) is { } progress)
            {
                _hasAnswered = true;
                return Status.OfCoordinator(progress);
            }

            await DisposeAsync();
        }
        while (DateTime.UtcNow < giveUpAt && await Waits.PauseAsync(Grace / 2, stop));

        if (_hasAnswered || stop.IsCancellationRequested)
        {
            return null;
        }

        throw new ClusterException(await Handshake.FindRouteAsync(_access, _access.Coordinators, stop) is not null
            ? $"{Handshake.WhyUnanswered(_access)}. If it does, the coordinator is still starting."
            : $"No coordinator answers at {string.Join(" or ", _access.Coordinators)}. The campaign has ended or stopped, or has "
                + "yet to start; `ecosweep status DIR` on its results folder tells which.");
    }

    public async ValueTask DisposeAsync()
    {
        await (_client?.DisposeAsync() ?? ValueTask.CompletedTask);
        _client = null;
    }
}
