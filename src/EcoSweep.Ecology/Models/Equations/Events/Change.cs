using System.Runtime.InteropServices;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Events;

/// <summary>What a change adds to one entry.</summary>
internal readonly record struct Shift(int Slot, double Amount, bool IsDensity);

/// <summary>Makes the change of an event or a stage, for the member that the run has chosen.</summary>
internal sealed class Change
{
    private readonly EquationDynamics _dynamics;
    private readonly CompiledChange _compiled;
    private readonly RunMemory _memory;
    private readonly bool[] _areDensities;
    private readonly RowReader _reader;
    private readonly HeldDraws _draws;
    private readonly double[] _row;
    private readonly List<(int Slot, double Value)> _assigned = [];

    /// <summary>By slot, whether it is among those.</summary>
    private readonly bool[] _isSet;

    /// <summary>For each assignment, its state's place among all.</summary>
    private readonly int[] _states;

    public Change(EquationDynamics dynamics, CompiledChange compiled)
    {
        _dynamics = dynamics;
        _compiled = compiled;
        _memory = dynamics.Memory;
        _areDensities = dynamics.Unknowns.Layout.AreDensities;
        _reader = new(dynamics, compiled.Values);
        _row = new double[_reader.Count];
        _draws = new(_memory, compiled.Draws);
        _isSet = new bool[_row.Length > 0 ? _areDensities.Length : 0];
        List<string> names = [.. _memory.Model.States.Select(state => state.Form.State.Name)];
        _states = Array.ConvertAll(compiled.Assignments, assignment => names.IndexOf(assignment.State.Name));
    }

    public HeldDraw[] Draws => _compiled.Draws;

    /// <param name="state">Is changed.</param>
    /// <param name="time">The present.</param>
    /// <param name="exact">By slot, the values that were set at this time, and otherwise NaN. The new ones are added.</param>
    /// <param name="moment">That of its draws.</param>
    /// <returns>Why it cannot be made, to follow the name of its event or stage; or null.</returns>
    public string? Make(Block state, double time, double[] exact, ulong moment)
    {
        var read = _dynamics.ValuesForChange(state, exact);
        _memory.Clock.Set(moment);
        var fault = Draw(state, time, read) ?? Assign(state, time, read);
        _memory.Clock.EndChange();
        if (fault is null && (_states.Length > 0 || _draws.IsEmpty))
        {
            HoldAtZero();
            _dynamics.Apply(state, read, _assigned, exact);
        }

        return fault;
    }

    /// <summary>For a model without rates. It finds the amounts by making the change to a state that is 0 throughout.</summary>
    /// <returns>Nothing unless it is a <see cref="CompiledChange.IsShift">shift</see> that can be made.</returns>
    public Shift[] FindShifts(Block state, double time)
    {
        if (!_compiled.IsShift || !_draws.IsEmpty)
        {
            return [];
        }

        _memory.Values.First(_isSet.Length).Clear();
        var fault = Assign(state, time, read: []);
        _dynamics.Values.LoadConstants();
        return fault is null ? [.. _assigned.Select(each => new Shift(each.Slot, each.Value, _areDensities[each.Slot]))] : [];
    }

    private static string Blame(string flaw) => $"fails because {flaw}";

    private string? Draw(Block state, double time, double[] read)
    {
        if (_draws.IsEmpty)
        {
            return null;
        }

        _dynamics.Values.LoadAt(state, time, read);
        return _draws.Draw() is { } flaw ? Blame(flaw) : null;
    }

    private void HoldAtZero()
    {
        foreach (ref var each in CollectionsMarshal.AsSpan(_assigned))
        {
            if (each.Value <= 0 && _areDensities[each.Slot])
            {
                _dynamics.HasHeldAtZero |= each.Value < 0;
                each.Value = 0;
            }
        }
    }

    /// <summary>Lists the new values. In the row, those of each assignment are followed by the positions that get them.</summary>
    private string? Assign(Block state, double time, double[] read)
    {
        foreach (var (slot, _) in _assigned)
        {
            _isSet[slot] = false;
        }

        _assigned.Clear();
        _reader.Sample(state, time, read, _row);
        var starts = _reader.Starts;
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
                        return Blame(_reader.Flaw ?? _memory.SpellOverreach(target, sets[axis], position));
                    }

                    slot += member * RowOffsets.StrideOf(sets, axis, sizes);
                }

                if (_isSet[slot] || !double.IsFinite(_row[entry]))
                {
                    return _reader.Flaw is { } flaw
                        ? Blame(flaw)
                        : $"sets {_memory.Spell(slot)} {(_isSet[slot] ? "twice" : "to no finite number")}";
                }

                _assigned.Add((slot, _row[entry]));
                _isSet[slot] = true;
            }
        }

        return null;
    }
}
