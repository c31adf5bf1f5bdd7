using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>One run's system in all of eight lanes, so that it can be computed at as many states at once.</summary>
internal sealed class LaneRow
{
    private readonly ILaneSource _source;
    private object? _loadedVisit;

    public LaneRow(Workspace workspace, ILaneSource source)
    {
        _source = source;
        System = source.NewSystem(workspace, Group);
        EntryOf = new int[System.Entries];
    }

    public LaneSystem System { get; }

    /// <summary>For each unknown that has one, its entry.</summary>
    public int[] EntryOf { get; }

    public int Count { get; private set; }

    /// <summary>Takes in the run as it is during a visit to a lane.</summary>
    /// <returns>Whether that is another visit than the last.</returns>
    public bool LoadFor(object visit)
    {
        var isNew = visit != _loadedVisit;
        for (var lane = 0; isNew && lane < Group; lane++)
        {
            Count = _source.Load(System, lane, EntryOf);
        }

        _loadedVisit = visit;
        return isNew;
    }
}
