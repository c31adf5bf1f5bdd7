using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>
/// A model's compiled rates for runs side by side. An entry of a logarithmic state is a level, and any other is its value.
/// </summary>
internal sealed class LaneRates : LaneSystem
{
    private readonly SizedLanes _sized;
    private readonly LaneMachine _machine;
    private readonly Block _earliest, _latest;

    /// <summary>For each entry: a mask for an unknown, and what multiplies the exponential of a level.</summary>
    private readonly Block _isUnknown, _factors;

    /// <summary>For each entry, what <see cref="ErrorUnits"/> needs.</summary>
    private readonly Block _scales, _widest, _least;
    private readonly Block _tolerance;
    private readonly (bool IsLevel, bool IsDensity)[] _forms;

    public LaneRates(Workspace workspace, SizedLanes sized, int laneCount)
        : base(laneCount, sized.Slots.Length, sized.IntegrandCount)
    {
        _sized = sized;
        _machine = new(workspace, sized, laneCount);
        _forms = sized.Forms;
        (_isUnknown, _factors) = (Rows(Entries), Rows(Entries));
        (_scales, _widest, _least) = (Rows(Entries), Rows(Entries), Rows(Entries));
        (_earliest, _latest, _tolerance) = (Rows(1), Rows(1), Rows(1));

        Block Rows(int count) => workspace.Block(count * RowLength);
    }

    /// <summary>See <see cref="ILaneSource.Load"/>.</summary>
    public int Load(int lane, RateDynamics dynamics, ErrorUnits units, int[] entryOf)
    {
        _machine.Load(lane, dynamics.Memory.Machine);
        (_earliest[lane], _latest[lane]) = dynamics.Values.TimeWindow;
        _tolerance[lane] = dynamics.Settings.Tolerance;
        var (unknowns, count) = (dynamics.Unknowns, 0);
        for (var entry = 0; entry < Entries; entry++)
        {
            var (slot, at) = (_sized.Slots[entry], (entry * RowLength) + lane);
            var unknown = unknowns.UnknownAt[slot];
            _isUnknown[at] = LaneMemory.Mask(unknown >= 0);
            if (unknown < 0)
            {
                (_factors[at], _scales[at], _widest[at], _least[at]) = (unknowns.Constants[slot], 0, 0, 1);
                continue;
            }

            _factors[at] = _forms[entry].IsLevel ? unknowns.SignOf(unknown) : 0;
            _scales[at] = dynamics.Rarity.ScaleOf(unknown);
            (_widest[at], _least[at]) = units.LimitsOf(unknown);
            entryOf[count++] = entry;
        }

        return count;
    }

    [MethodImpl(Hot)]
    public override void Rates(Block state, Block time, Block rates, Block integrands)
    {
        var (stride, size, shift, machine) = (Stride, Entries * RowLength, int.Log2(RowLength), _machine);
        for (var i = 0; i < size; i += stride)
        {
            // An entry that is no unknown stays 0, and has its value in its factor.
            var (isLevel, isDensity) = _forms[i >> shift];
            machine.Values.At(i) = isLevel ? _factors.At(i) * Elementary.Exp(state.At(i))
                : _factors.At(i) + (isDensity ? AtLeast(state.At(i), Vec.Zero) : state.At(i));
        }

        for (var at = 0; at < RowLength; at += stride)
        {
            machine.Time.At(at) = AtMost(AtLeast(time.At(at), _earliest.At(at)), _latest.At(at));
        }

        machine.Run();
        for (var i = 0; i < size; i += stride)
        {
            rates.At(i) = _isUnknown.At(i) & machine.Rates.At(i);
        }

        for (var i = 0; i < Integrands * RowLength; i += stride)
        {
            integrands.At(i) = machine.Integrands.At(i);
        }
    }

    [MethodImpl(Hot)]
    public override void AllowedErrors(Block before, Block after, Block allowed)
    {
        for (var i = 0; i < Entries * RowLength; i += Stride)
        {
            var (isLevel, isDensity) = _forms[i >> int.Log2(RowLength)];
            var unit = isLevel
                ? Rarity.ErrorUnits(_scales.At(i), before.At(i), after.At(i), isDensity ? 1 : Rarity.PerTwelveDecades)
                : ErrorUnits.OfValues(before.At(i), after.At(i), _widest.At(i), _least.At(i));
            allowed.At(i) = _tolerance.At(i & (RowLength - 1)) * unit;
        }
    }
}
