using System.Diagnostics;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>
/// The lanes that the runs of one thread share. A run that waits in one goes on within <see cref="Advance"/>, so the thread must
/// have no synchronisation context.
/// </summary>
internal sealed class LanePool : IDisposable
{
    /// <summary>Two of the widest vectors, so that the processor has one to work on while it waits for the other.</summary>
    public const int LaneCount = 2 * Group;

    /// <summary>A design may have systems of many sizes.</summary>
    private const int MostKinds = 64;

    private readonly Workspace _workspace = new();
    private readonly OrderedDictionary<object, LaneGroup> _groups = [];
    private int _turn;

    public int Waiting { get; private set; }

    /// <summary>Whether another run, of any kind, would find a lane.</summary>
    public bool HasRoom { get; private set; } = true;

    public void Dispose() => _workspace.Dispose();

    /// <returns>Null if there is none.</returns>
    public Lane? Occupy(ILaneSource source)
    {
        if (IsNew(source.Kind))
        {
            _groups[source.Kind] = new LaneStepper(_workspace, source.NewSystem(_workspace, LaneCount));
        }

        var lane = WithRoom<LaneStepper>(source.Kind)?.Occupy();
        Count();
        return lane;
    }

    /// <summary>The same for the steps of a map from a state, up to a time.</summary>
    public MapLane? Occupy(IMapSource source, Block state, double time, double until)
    {
        if (IsNew(source.Kind))
        {
            _groups[source.Kind] = new MapLanes(_workspace, source.NewMap(_workspace));
        }

        var lane = WithRoom<MapLanes>(source.Kind)?.Occupy(source, state, time, until);
        Count();
        return lane;
    }

    /// <summary>Takes steps until some run has no further use for its lane, or for one long round.</summary>
    /// <returns>How long the runs went on after the last step.</returns>
    public TimeSpan Advance(CancellationToken cancellation)
    {
        var group = Fullest();
        var occupied = group.Occupied;
        long resumed;
        do
        {
            group.Advance(cancellation);
            resumed = Stopwatch.GetTimestamp();
            group.ResumeDue();
        }
        while (group.Occupied == occupied && !group.HasLongRounds);

        Count();
        return Stopwatch.GetElapsedTime(resumed);
    }

    private bool IsNew(object kind) => _groups.Count < MostKinds && !_groups.ContainsKey(kind);

    private T? WithRoom<T>(object kind)
        where T : LaneGroup =>
        _groups.TryGetValue(kind, out var group) && group.Occupied < LaneCount ? (T)group : null;

    /// <summary>Now and then it is the next in turn, so that a rare kind does not wait for ever.</summary>
    private LaneGroup Fullest()
    {
        var best = _groups.GetAt(++_turn / LaneCount % _groups.Count).Value;
        var isTurn = _turn % LaneCount == 0 && best.Occupied > 0;
        for (var at = 0; !isTurn && at < _groups.Count; at++)
        {
            best = _groups.GetAt(at).Value is var other && other.Occupied > best.Occupied ? other : best;
        }

        _turn %= LaneCount * MostKinds;
        return best;
    }

    private void Count()
    {
        (Waiting, HasRoom) = (0, true);
        foreach (var (_, group) in _groups)
        {
            Waiting += group.Occupied;
            HasRoom &= group.Occupied < LaneCount;
        }
    }
}
