using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Results;

/// <summary>A model's measures at a state. All their entries stand in one row, in their order.</summary>
internal sealed class Measuring
{
    private readonly RunMemory _memory;
    private readonly StateLoader _loader;
    private readonly KernelCode[] _routine;

    public Measuring(EquationDynamics dynamics)
    {
        _memory = dynamics.Memory;
        _loader = dynamics.Values;
        _routine = _memory.Prepare(_memory.Model.Measuring);
        Count = _memory.Sized.MeasureEntries.Sum(measure => measure.Offsets.Length);
    }

    public int Count { get; }

    /// <summary>A measure that is undefined at a density of 0 takes its limit there.</summary>
    public void Sample(Block state, Span<double> values)
    {
        _loader.Load(state);
        if (!TryCompute(values))
        {
            _loader.TakeLimits(state, values, () =>
            {
                var near = new double[Count];
                TryCompute(near);
                return near;
            });
        }
    }

    /// <summary>At the run's end, and a time that may be later.</summary>
    public double[] At(Block state, double time)
    {
        var values = new double[Count];
        _loader.TimeWindow = (time, time);
        Sample(state, values);
        return values;
    }

    /// <returns>Whether all are finite.</returns>
    private bool TryCompute(Span<double> values)
    {
        _memory.Machine.Run(_routine);
        var (at, areFinite) = (0, true);
        foreach (var (tensor, offsets) in _memory.Sized.MeasureEntries)
        {
            var entries = _memory.Machine[tensor];
            foreach (var offset in offsets)
            {
                areFinite &= double.IsFinite(values[at++] = entries[offset]);
            }
        }

        return areFinite;
    }
}
