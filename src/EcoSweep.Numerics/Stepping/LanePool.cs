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
    private readonly OrderedDictionary<object, LaneStepper> _steppers = [];
    private int _turn;

    public int Waiting { get; private set; }

    /// <summary>Whether another run, of any kind, would find a lane.</summary>
    public bool HasRoom { get; private set; } = true;

    public void Dispose() => _workspace.Dispose();

    /// <returns>Null if there is none.</returns>
    public Lane? Occupy(ILaneSource source)
    {
        if (!_steppers.TryGetValue(source.Kind, out var stepper) && _steppers.Count < MostKinds)
        {
            _steppers[source.Kind] = stepper = new(_workspace, source.NewSystem(_workspace, LaneCount));
        }

        var lane = stepper is { Occupied: < LaneCount } ? stepper.Occupy() : null;
        Count();
        return lane;
    }

    /// <summary>Takes steps until some run has no further use for its lane.</summary>
    /// <returns>How long that run went on after its last step.</returns>
    public TimeSpan Advance(CancellationToken cancellation)
    {
        var stepper = Fullest();
        var (occupied, resumed) = (stepper.Occupied, 0L);
        while (stepper.Occupied == occupied)
        {
            stepper.Advance(cancellation);
            resumed = Stopwatch.GetTimestamp();
            stepper.ResumeDue();
        }

        Count();
        return Stopwatch.GetElapsedTime(resumed);
    }

    /// <summary>Now and then it is the next in turn, so that a rare kind does not wait for ever.</summary>
    private LaneStepper Fullest()
    {
        var best = _steppers.GetAt(++_turn / LaneCount % _steppers.Count).Value;
        var isTurn = _turn % LaneCount == 0 && best.Occupied > 0;
        for (var at = 0; !isTurn && at < _steppers.Count; at++)
        {
            best = _steppers.GetAt(at).Value is var other && other.Occupied > best.Occupied ? other : best;
        }

        _turn %= LaneCount * MostKinds;
        return best;
    }

    private void Count()
    {
        (Waiting, HasRoom) = (0, true);
        foreach (var (_, stepper) in _steppers)
        {
            Waiting += stepper.Occupied;
            HasRoom &= stepper.Occupied < LaneCount;
        }
    }
}
