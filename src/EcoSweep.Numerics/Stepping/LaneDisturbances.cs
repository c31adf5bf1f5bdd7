using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>A small change of the unknowns, for a lane to carry through its steps.</summary>
/// <param name="Changes">For each unknown.</param>
/// <param name="Kept">For each: 1, or 0 where the change is held at 0.</param>
internal readonly record struct CarriedChange(Block Changes, Block Kept);

/// <summary>
/// Carries a change in each lane that has one, by taking every try again from a disturbed start. The rates must be smooth.
/// </summary>
internal sealed class LaneDisturbances(Workspace workspace, LaneSystem system, LaneMemory memory)
{
    /// <summary>In units. A one-sided difference then loses about 1e-7 to curvature, and no more to rounding.</summary>
    private const double Distance = 1e-7;

    private readonly int _row = system.RowLength, _size = system.Entries * system.RowLength;
    private readonly Block _changes = workspace.Block(system.Entries * system.RowLength);
    private readonly Block _kept = workspace.Block(system.Entries * system.RowLength);
    private readonly Block _start = workspace.Block(system.Entries * system.RowLength);
    private readonly Block _trial = workspace.Block(system.Entries * system.RowLength);
    private readonly Block _integrands = workspace.Block(system.Integrands * system.RowLength);
    private readonly Block _scales = workspace.Block(system.RowLength), _time = workspace.Block(system.RowLength);
    private readonly Columns _stages = workspace.Matrix(system.Entries * system.RowLength, DormandPrince.Stages);

    /// <summary>The change at a place among the entries of all lanes.</summary>
    public double At(int place) => _changes[place];

    /// <param name="lane">Which.</param>
    /// <param name="places">That of each unknown.</param>
    /// <param name="change">What it is to carry.</param>
    public void Put(int lane, ReadOnlySpan<int> places, CarriedChange change)
    {
        for (var at = lane; at < _size; at += _row)
        {
            _changes[at] = _kept[at] = 0;
        }

        for (var unknown = 0; unknown < places.Length; unknown++)
        {
            (_changes[places[unknown]], _kept[places[unknown]]) = (change.Changes[unknown], change.Kept[unknown]);
        }
    }

    /// <summary>Takes the present try again, and marks the lanes in which it is too long for their change.</summary>
    [MethodImpl(Hot)]
    public void Try(Block allowed)
    {
        for (var at = 0; at < _row; at += system.Stride)
        {
            Disturb(at, allowed);
        }

        for (var stage = 0; stage < DormandPrince.Stages; stage++)
        {
            DormandPrince.WriteStageInLanes(system, stage, _stages, _start, memory.Length, _trial);
            memory.WriteTimesOf(stage, system.Stride, _time);
            system.Rates(_trial, _time, _stages[stage], _integrands);
        }

        for (var at = 0; at < _row; at += system.Stride)
        {
            Compare(at, allowed);
        }
    }

    /// <summary>Keeps what the try has made of the changes, in the lanes that have taken it.</summary>
    [MethodImpl(Hot)]
    public void Take()
    {
        for (nint i = 0; i < _size; i += system.Stride)
        {
            _changes.At(i) = Where(memory.HasStepped.At(i & (_row - 1)), _trial.At(i), _changes.At(i));
        }
    }

    [MethodImpl(Inline)]
    private void Disturb(int at, Block allowed)
    {
        var size = Vec.Zero;
        for (nint i = at; i < _size; i += _row)
        {
            size = AtLeast(size, Abs(_changes.At(i)) / allowed.At(i));
        }

        var hasChange = memory.CarriesChange.At(at) & Less(Vec.Zero, size);
        var scale = _scales.At(at) = Where(hasChange, All(Distance) / (size * memory.Tolerance.At(at)), Vec.One);
        for (nint i = at; i < _size; i += _row)
        {
            _start.At(i) = Fma(scale, hasChange & _changes.At(i), memory.Start.At(i));
        }
    }

    [MethodImpl(Inline)]
    private void Compare(int at, Block allowed)
    {
        var (length, isAccurate) = (memory.Length.At(at), Vec.AllBitsSet);
        for (nint i = at; i < _size; i += _row)
        {
            var move = length * (DormandPrince.Mean(_stages, i) - DormandPrince.Mean(memory.Stages, i));
            var error = length * (DormandPrince.Error(_stages, i) - DormandPrince.Error(memory.Stages, i));
            _trial.At(i) = memory.CarriesChange.At(at) & (_kept.At(i) * (_changes.At(i) + (move / _scales.At(at))));
            isAccurate &= Less(Abs(error) * memory.Tolerance.At(at), TwinSteps.LargestError * Distance * allowed.At(i));
        }

        memory.MissesChange.At(at) = ZeroWhere(isAccurate, memory.CarriesChange.At(at));
    }
}
