using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Maps;

/// <summary>
/// What one period does to the values of a run, by slot: a generation, or a round of its events and forcing. A period begins just
/// after the events at a multiple of its length.
/// </summary>
internal abstract class RepeatedMap(Dynamics dynamics, double period, double start)
{
    private readonly double _lateness = dynamics.HasGenerations ? 1 : 1 + 1e-13;

    public double Period => period;

    /// <summary>The first period after which nothing happens that does not repeat.</summary>
    public long First { get; } = (long)Math.Clamp(Math.Ceiling(start / period), 1, 1e18);

    /// <summary>Those of the model's states, and so not that of time.</summary>
    public int[] Slots { get; } =
    [
        .. dynamics.Unknowns.Layout.Quantities
            .SkipLast(dynamics.IsForced && dynamics.IsContinuous ? 1 : 0)
            .SelectMany(each => each.Slots),
    ];

    /// <summary>
    /// Whether the map is one of whole numbers, or has other jumps, where a small disturbance may mean nothing.
    /// </summary>
    public bool HasJumps { get; init; }

    /// <summary>Whether the user has said with which period the forcing repeats, and may be wrong.</summary>
    public bool IsPeriodClaimed { get; init; }

    /// <summary>The relative error of an image.</summary>
    public abstract double Precision { get; }

    /// <summary>The error of a multiplier.</summary>
    public abstract double SlopePrecision { get; }

    /// <summary>How near an orbit must be for the run to end on it, as a share of each value.</summary>
    public abstract double Radius { get; }

    /// <summary>The images of single periods that it has computed, or the like in other work.</summary>
    public long Spent { get; protected set; }

    /// <summary>
    /// When a period begins. In continuous time that is a little late, so that rounding leaves no event after it.
    /// </summary>
    public double TimeOf(long index) => index * period * _lateness;

    /// <summary>No value that is above 0 in the state is written as 0.</summary>
    public virtual void WriteValues(Block state, double[] values) => dynamics.Unknowns.WriteValues(state, values);

    /// <summary>The values some periods after the beginning of one; null if the way there fails.</summary>
    public abstract double[]? Image(double[] values, long index, int count);

    /// <summary>The derivatives of that image among some slots, each in its unit, by columns; null if it has none.</summary>
    public abstract double[]? Slopes(double[] values, long index, int count, int[] slots, double[] units);
}
