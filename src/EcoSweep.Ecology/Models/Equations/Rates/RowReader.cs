using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>Computes a readout, such as a model's measures. What is undefined at a density of 0 takes its limit there.</summary>
internal sealed class RowReader(EquationDynamics dynamics, Readout readout) : Series
{
    private readonly RunMemory _memory = dynamics.Memory;
    private readonly StateLoader _loader = dynamics.Values;
    private readonly SizedReadout _sized = dynamics.Memory.Sized[readout];
    private readonly Machine _machine = dynamics.Memory.Machine;
    private readonly KernelCode[] _routine = dynamics.Memory.Prepare(readout.Routine);

    public override int Count => _sized.Count;

    /// <summary>Where each formula starts in the row, and then where that ends.</summary>
    public int[] Starts => _sized.Starts;

    /// <summary>If not, what is undefined stays so, and has no flaw.</summary>
    public bool TakesLimits { get; init; } = true;

    /// <summary>The first computed subscript or draw that has made a value NaN, as a clause; or null.</summary>
    public string? Flaw { get; private set; }

    /// <summary>For formulas that use neither a state nor the time.</summary>
    public double[] Constants()
    {
        var values = ComputeAnew();
        LookForFlaw();
        return values;
    }

    public override ILaneSource? InLanes() => dynamics.InLanesAlone(readout);

    [MethodImpl(Hot)]
    public override void Sample(Block state, Span<double> values)
    {
        if (_sized.Slots is { } slots && !dynamics.IsContinuous)
        {
            _loader.ReadPlain(state, slots, values);
            return;
        }

        _loader.Load(state);
        Compute(state, values);
    }

    /// <summary>At any time, and with some values by slot in place of the state's, where they are numbers.</summary>
    [MethodImpl(Hot)]
    public void Sample(Block state, double time, ReadOnlySpan<double> given, Span<double> values)
    {
        var window = _loader.TimeWindow;
        _loader.TimeWindow = (time, time);
        _loader.Load(state, given);
        Compute(state, values);
        _loader.TimeWindow = window;
    }

    public double[] At(Block state, double time)
    {
        var values = new double[Count];
        Sample(state, time, given: [], values);
        return values;
    }

    /// <summary>For a state that is loaded already.</summary>
    [MethodImpl(Inline)]
    public void Compute(Block state, Span<double> values)
    {
        if (!TryCompute(values) && TakesLimits)
        {
            Mend(state, values);
        }
    }

    private void Mend(Block state, Span<double> values)
    {
        LookForFlaw();
        _loader.TakeLimits(state, values, ComputeAnew);
    }

    private void LookForFlaw() => Flaw ??= _memory.FindFlaw(readout);

    private double[] ComputeAnew()
    {
        var values = new double[Count];
        TryCompute(values);
        return values;
    }

    /// <returns>Whether all are finite.</returns>
    [MethodImpl(Inline)]
    private bool TryCompute(Span<double> values)
    {
        _machine.Run(_routine);
        return _machine.Gather(_sized.Places, values);
    }
}
