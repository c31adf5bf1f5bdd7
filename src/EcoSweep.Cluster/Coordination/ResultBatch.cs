using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Coordination;

/// <summary>Results that go into the journal in one commit, and the nodes that wait for it.</summary>
internal sealed class ResultBatch
{
    /// <summary>Keeps one event, and so a reader's memory, small however many nodes report at once.</summary>
    private const int MostBytes = 4 << 20;

    private long _bytes;

    public List<RunRecord> Records { get; } = [];

    public List<int> Positions { get; } = [];

    public List<NodeSession> Waiting { get; } = [];

    public bool IsFull => _bytes >= MostBytes;

    public void Add(int position, RunRecord record)
    {
        Positions.Add(position);
        Records.Add(record);
        _bytes += 32 + record.Result.Payload.Length + record.Result.Message.Length;
    }
}
