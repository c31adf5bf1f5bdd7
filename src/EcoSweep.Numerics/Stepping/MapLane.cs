using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>One run's place among <see cref="MapLanes"/>. Awaiting it waits for its steps to be computed.</summary>
internal sealed class MapLane(MapLanes group, int index) : ICriticalNotifyCompletion
{
    private readonly int[] _entryOf = new int[group.Map.Entries];
    private readonly Columns _inputs = group.Inputs.Below(index), _results = group.Results.Below(index);
    private Action? _continuation;

    public bool IsOccupied { get; private set; }

    /// <summary>The steps that have been computed.</summary>
    public int Steps { get; private set; }

    public bool IsCompleted => !IsOccupied;

    public MapLane GetAwaiter() => this;

    public void GetResult() => _continuation = null;

    public void OnCompleted(Action continuation) => _continuation = continuation;

    public void UnsafeOnCompleted(Action continuation) => _continuation = continuation;

    public void Enter(IMapSource source, Block state)
    {
        source.Load(group.Map, index, state, _entryOf);
        IsOccupied = true;
    }

    public void Resume(int steps)
    {
        Steps = steps;
        _continuation?.Invoke();
    }

    public void Leave()
    {
        IsOccupied = false;
        group.Leave(index);
    }

    /// <summary>Writes the state after a step, counted from 0.</summary>
    /// <returns>Its time.</returns>
    [MethodImpl(Inline)]
    public double Read(int step, Block state, int dimension)
    {
        var (results, entryOf) = (_results[step], _entryOf);
        for (var unknown = 0; unknown < dimension; unknown++)
        {
            state[unknown] = results[entryOf[unknown] * LanePool.LaneCount];
        }

        return _inputs[step + 1][0];
    }
}
