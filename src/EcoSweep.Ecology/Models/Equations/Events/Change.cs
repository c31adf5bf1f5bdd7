using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Events;

/// <summary>Makes the change of an event or a stage, for the member that the run has chosen.</summary>
internal sealed class Change
{
    /// <summary>A level that was too deep for floating point is taken to have been multiplied, if it stays below this.</summary>
    private const double LargestDeepValue = 1e-100;

    private readonly EquationDynamics _dynamics;
    private readonly CompiledChange _compiled;
    private readonly RunMemory _memory;
    private readonly RowReader _reader;
    private readonly double[] _row;

    /// <summary>For each assignment, its state's place among all.</summary>
    private readonly int[] _states;

    public Change(EquationDynamics dynamics, CompiledChange compiled)
    {
        _dynamics = dynamics;
        _compiled = compiled;
        _memory = dynamics.Memory;
        _reader = new(dynamics, compiled.Values);
        _row = new double[_reader.Count];
        List<string> names = [.. _memory.Model.States.Select(state => state.Form.State.Name)];
        _states = Array.ConvertAll(compiled.Assignments, assignment => names.IndexOf(assignment.State.Name));
    }

    /// <param name="state">Is changed.</param>
    /// <param name="time">The present.</param>
    /// <param name="exact">By slot, the values that were set at this time, and otherwise NaN. The new ones are added.</param>
    /// <returns>Why it cannot be made, to follow the name of its event or stage; or null.</returns>
    public string? Make(Block state, double time, double[] exact)
    {
        var before = _dynamics.Unknowns.ValuesOf(state);
        var read = _dynamics.Values.ValuesAboveZero(state);
        for (var slot = 0; slot < read.Length; slot++)
        {
            (before[slot], read[slot]) = double.IsNaN(exact[slot]) ? (before[slot], read[slot]) : (exact[slot], exact[slot]);
        }

        _reader.Sample(state, time, read, _row);
        double[] after = [.. read];
        if (Assign(after) is { } fault)
        {
            return fault;
        }

        var factors = new double[after.Length];
        for (var slot = 0; slot < after.Length; slot++)
        {
            var staysDeep = read[slot] != before[slot] && Math.Abs(after[slot]) < LargestDeepValue;
            factors[slot] = after[slot] == read[slot] ? 1 : staysDeep ? after[slot] / read[slot] : 0;
        }

        _dynamics.Change(state, after, factors);
        for (var slot = 0; slot < after.Length; slot++)
        {
            exact[slot] = _dynamics.Unknowns.UnknownAt[slot] < 0 ? double.NaN : factors[slot] > 0 ? exact[slot] : after[slot];
        }

        return null;
    }

    /// <summary>
    /// Writes the new values by slot. In the row, those of each assignment are followed by the positions that get them.
    /// </summary>
    private string? Assign(double[] values)
    {
        var starts = _reader.Starts;
        var isSet = new bool[values.Length];
        for (int at = 0, part = 0; at < _states.Length; part += 1 + _compiled.Assignments[at++].Positions.Length)
        {
            var form = _memory.Model.States[_states[at]].Form;
            var (sets, sizes, count) = (form.Value.Sets, _memory.Sized.Sizes, starts[part + 1] - starts[part]);
            for (var entry = starts[part]; entry < starts[part + 1]; entry++)
            {
                var slot = _memory.Sized.Slots.Starts[_states[at]];
                for (var axis = 0; axis < sets.Length; axis++)
                {
                    var position = _row[entry + ((axis + 1) * count)];
                    var member = Lookup.MemberAt(position, sizes[sets[axis]]);
                    if (member < 0)
                    {
                        var target = _compiled.Assignments[at].Target.Body!.Spell();
                        return Blame(_reader.Overreach ?? _memory.SpellOverreach(target, sets[axis], position));
                    }

                    slot += member * RowOffsets.StrideOf(sets, axis, sizes);
                }

                if (isSet[slot] || !double.IsFinite(_row[entry]))
                {
                    return _reader.Overreach is { } overreach
                        ? Blame(overreach)
                        : $"sets {_memory.Spell(slot)} {(isSet[slot] ? "twice" : "to no finite number")}";
                }

                _dynamics.HasHeldAtZero |= form.IsDensity && _row[entry] < 0;
                values[slot] = form.IsDensity ? Math.Max(_row[entry], 0) : _row[entry];
                isSet[slot] = true;
            }
        }

        return null;

        static string Blame(string overreach) => $"fails because {overreach}";
    }
}
