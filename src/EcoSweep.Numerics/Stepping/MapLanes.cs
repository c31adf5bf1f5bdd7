using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>
/// Computes the next steps of several small maps ahead of their runs. Each run then goes through them as through its own, and
/// drops the rest when anything changes its state. So nothing that it decides depends on the lanes.
/// </summary>
internal sealed class MapLanes : LaneGroup
{
    public const int MostSteps = 256;

    private const int Row = LanePool.LaneCount;

    private readonly MapLane[] _lanes = new MapLane[Row];
    private readonly Block _planned, _taken, _goesOn;

    public MapLanes(Workspace workspace, LaneMap map)
    {
        Map = map;
        Inputs = workspace.Matrix(map.Inputs * Row, MostSteps + 1);
        Results = workspace.Matrix(map.Entries * Row, MostSteps);
        (_planned, _taken, _goesOn) = (workspace.Block(Row), workspace.Block(Row), workspace.Block(Row));
        for (var index = 0; index < Row; index++)
        {
            _lanes[index] = new(this, index);
        }
    }

    public LaneMap Map { get; }

    /// <summary>A column for each step.</summary>
    public Columns Inputs { get; }

    public Columns Results { get; }

    public override bool HasLongRounds => true;

    public MapLane Occupy(IMapSource source, Block state, double time, double until)
    {
        var index = Array.FindIndex(_lanes, lane => !lane.IsOccupied);
        _planned[index] = source.Plan(time, until, MostSteps, Inputs.Below(index));
        _lanes[index].Enter(source, state);
        Occupied++;
        return _lanes[index];
    }

    public void Leave(int index)
    {
        _planned[index] = 0;
        Occupied--;
    }

    [MethodImpl(Hot)]
    public override void Advance(CancellationToken cancellation)
    {
        for (var at = 0; at < Row; at += Width)
        {
            _taken.At(at) = Vec.Zero;
            _goesOn.At(at) = Less(Vec.Zero, _planned.At(at));
        }

        var goesAnyOn = Occupied >= Map.LeastRuns;
        for (var step = 0; goesAnyOn; step++)
        {
            Map.Step(Inputs[step], Results[step], _goesOn);
            goesAnyOn = false;
            for (var at = 0; at < Row; at += Width)
            {
                _taken.At(at) += _goesOn.At(at) & Vec.One;
                goesAnyOn |= AnySet(_goesOn.At(at) &= Less(_taken.At(at), _planned.At(at)));
            }
        }
    }

    /// <summary>A run that waits again gets its own lane or an earlier one, and so is not resumed twice.</summary>
    public override void ResumeDue()
    {
        for (var index = 0; index < Row; index++)
        {
            _lanes[index].Resume((int)_taken[index]);
        }
    }
}
