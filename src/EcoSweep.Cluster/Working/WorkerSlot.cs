namespace EcoSweep.Cluster.Working;

/// <summary>One worker's identity in the queue, which outlasts its restarts. Closing it cancels the run in hand.</summary>
internal sealed class WorkerSlot : IDisposable
{
    private readonly CancellationTokenSource _closing = new();

    public CancellationToken Closing => _closing.Token;

    public bool IsClosed => _closing.IsCancellationRequested;

    // The source is only cancelled: its worker may still be reading the token, and it holds no timer or handle.
    public void Dispose() => _closing.Cancel();
}
