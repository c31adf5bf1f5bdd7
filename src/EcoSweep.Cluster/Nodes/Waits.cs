using Akka.Actor;

namespace EcoSweep.Cluster.Nodes;

/// <summary>Waits for which being stopped, or getting no answer, is an ordinary outcome.</summary>
internal static class Waits
{
    /// <summary>Returns false if it was stopped.</summary>
    public static async Task<bool> PauseAsync(TimeSpan time, CancellationToken stop)
    {
        await Task.Delay(time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return !stop.IsCancellationRequested;
    }

    /// <summary>Waits until one of the tasks ends, however it does, or until it is stopped.</summary>
    public static async Task AnyAsync(CancellationToken stop, params Task[] tasks) =>
        await ((Task)Task.WhenAny(tasks).WaitAsync(stop)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    public static async Task<T?> TryAskAsync<T>(this ICanTell actor, object question, TimeSpan timeout)
        where T : class
    {
        try
        {
            return await actor.Ask<T>(question, timeout);
        }
        catch (Exception error) when (error is AskTimeoutException or OperationCanceledException)
        {
            return null;
        }
    }
}
