using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Events;

/// <summary>Makes the change of one event, for any of its members.</summary>
internal sealed class Change(EquationDynamics dynamics, SizedEvent sized)
{
    /// <summary>A level that was too deep for floating point is taken to have been multiplied, if it stays below this.</summary>
    private const double LargestDeepValue = 1e-100;

    private readonly RowReader _reader = new(dynamics, sized.Compiled.Values);
    private readonly double[] _row = new double[dynamics.Memory.Sized[sized.Compiled.Values].Count];

    /// <summary>Whether it has set a density to 0 that its formula would have taken below.</summary>
    public bool HasHeldAtZero { get; private set; }

    /// <param name="member">Of the event.</param>
    /// <param name="state">Is changed.</param>
    /// <param name="time">The present.</param>
    /// <param name="exact">By slot, the values that were set at this time, and otherwise NaN. The new ones are added.</param>
    /// <returns>Why it cannot be made, as the end of a sentence about the event; or null.</returns>
    public string? Make(int member, Block state, double time, double[] exact)
    {
        var before = dynamics.Unknowns.ValuesOf(state);
        var read = dynamics.Values.ValuesAboveZero(state);
        for (var slot = 0; slot < read.Length; slot++)
        {
            (before[slot], read[slot]) = double.IsNaN(exact[slot]) ? (before[slot], read[slot]) : (exact[slot], exact[slot]);
        }

        _reader.Sample(state, time, read, _row);
        double[] after = [.. read];
        var isSet = new bool[after.Length];
        foreach (var (entry, slot, isDensity) in sized.TargetsOf(member))
        {
            if (isSet[slot] || !double.IsFinite(_row[entry]))
            {
                return $"sets {dynamics.Memory.Spell(slot)} {(isSet[slot] ? "twice" : "to no finite number")}";
            }

            HasHeldAtZero |= isDensity && _row[entry] < 0;
            after[slot] = isDensity ? Math.Max(_row[entry], 0) : _row[entry];
            isSet[slot] = true;
        }

        var factors = new double[after.Length];
        for (var slot = 0; slot < after.Length; slot++)
        {
            var staysDeep = read[slot] != before[slot] && Math.Abs(after[slot]) < LargestDeepValue;
            factors[slot] = after[slot] == read[slot] ? 1 : staysDeep ? after[slot] / read[slot] : 0;
        }

        dynamics.Change(state, after, factors);
        for (var slot = 0; slot < after.Length; slot++)
        {
            exact[slot] = dynamics.Unknowns.UnknownAt[slot] < 0 ? double.NaN : factors[slot] > 0 ? exact[slot] : after[slot];
        }

        return null;
    }
}
