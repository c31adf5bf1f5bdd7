using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Events;

/// <summary>
/// Makes random events one after another, in a model without rates, for as long as each only adds to some entries. Their times
/// and results are those that a step for each would give.
/// </summary>
internal sealed class EventBurst(EquationDynamics dynamics, EventTable table, Hazards hazards)
{
    private readonly Block _values = dynamics.Memory.Values;
    private readonly double[] _constants = dynamics.Unknowns.Constants;

    /// <summary>For each random event, once it has come.</summary>
    private readonly Shift[]?[] _shifts = new Shift[table.Random.Length][];

    /// <summary>It stops before an event that needs more care, such as one that would take a density below 0.</summary>
    /// <param name="state">It has no unknowns.</param>
    /// <param name="time">The present.</param>
    /// <param name="until">Only events before this time are made.</param>
    /// <param name="most">And no more than so many.</param>
    /// <returns>Their number, and the time of the last.</returns>
    [MethodImpl(Hot)]
    public (long Count, double Time) Make(Block state, double time, double until, long most)
    {
        var count = 0L;
        for (; count < most; count++)
        {
            var next = hazards.NextInBurst(state, time);
            var comes = next < until && next - time > ModelEvents.ChainShare * next;
            if (!comes || !TryShift(_shifts[hazards.Due] ??= FindShifts(state, time)))
            {
                break;
            }

            hazards.PassToDue(next - time);
            time = next;
        }

        return (count, time);
    }

    private Shift[] FindShifts(Block state, double time)
    {
        var (compiled, member, change) = table.All[table.Random[hazards.Due]];
        dynamics.Memory.ChooseMember(compiled.Change.Members, compiled.Sets, member);
        return change.FindShifts(state, time);
    }

    /// <summary>An event that changes nothing may be the sign that nothing can any more.</summary>
    [MethodImpl(Inline)]
    private bool TryShift(Shift[] shifts)
    {
        var (values, constants) = (_values, _constants);
        var (areOrdinary, changesAny) = (true, false);
        foreach (var (slot, amount, isDensity) in shifts)
        {
            var value = values[slot] + amount;
            areOrdinary &= double.IsFinite(value) && (value >= 0 || !isDensity);
            changesAny |= value != values[slot];
        }

        if (!areOrdinary || !changesAny)
        {
            return false;
        }

        foreach (var (slot, amount, _) in shifts)
        {
            constants[slot] = values[slot] += amount;
        }

        return true;
    }
}
