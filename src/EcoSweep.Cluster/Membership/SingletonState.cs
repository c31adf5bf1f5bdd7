using Akka.Actor;
using EcoSweep.Journal.Stores;

namespace EcoSweep.Cluster.Membership;

/// <summary>What a coordinator's process can see of the singleton, should that come to run on it.</summary>
internal sealed class SingletonState
{
    private readonly TaskCompletionSource _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Null while this node is a standby.</summary>
    public IActorRef? Coordinator { get; set; }

    public bool IsRunningHere => Coordinator is not null && !Ended.IsCompleted;

    /// <summary>Completes when every run has a result, and faults when the coordinator cannot go on.</summary>
    public TaskCompletionSource Completion { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public Task Ended => _ended.Task;

    public void End() => _ended.TrySetResult();

    /// <summary>Takes the journal's lock until the singleton ends, however abruptly.</summary>
    public bool TryLock(JournalStore store)
    {
        if (store.Guard(store.TryLock) is not { } held)
        {
            return false;
        }

        _ = HoldAsync(held, store);
        return true;
    }

    private async Task HoldAsync(WriterLock held, JournalStore store)
    {
        using (held)
        {
            if (await Task.WhenAny(held.Lost, Ended) is { Exception: { } lost })
            {
                Completion.TrySetException(store.Explain(lost));
            }
        }
    }
}
