using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>Checks that a scenario gives a model all that it needs, in the shapes of its sets.</summary>
internal sealed class InputCheck(CompiledModel model, Scenario scenario, Membership members)
{
    private readonly List<Problem> _problems = [];

    public List<Problem> Problems()
    {
        for (var set = 0; set < members.Sizes.Length; set++)
        {
            CheckSet(set);
        }

        foreach (var input in _problems.Count == 0 ? model.UsedInputs : [])
        {
            if (FaultOf(input) is { } problem)
            {
                _problems.Add(problem);
            }
        }

        return _problems;
    }

    /// <summary>Whether the scenario leaves no entry to the default.</summary>
    public bool IsGiven(Statement input) =>
        IsComplete(input, scenario.Values.GetValueOrDefault(input.Name), model.Inputs.StartOf(input).Sets);

    private void CheckSet(int set)
    {
        var (name, size) = (model.Inputs.SetNames[set], members.Sizes[set]);
        if (size == 0)
        {
            var message = $"The set {name} has no members. Give its size, as in {name} = 10, or a table of them.";
            _problems.Add(new(name, message) { IsOmission = true });
        }
        else if (scenario.Values.GetValueOrDefault(name) is Value.Number given && given.Amount != size)
        {
            _problems.Add(new(name, $"{name} is {given}, but its table has {size}. Remove the parameter."));
        }
        else if (members.Tables[set] is { } table && table.Names.Distinct().Count() < size)
        {
            _problems.Add(new(name, $"The table of {name} has a name twice. Give each member its own."));
        }
    }

    private Problem? FaultOf(Statement input)
    {
        var (name, sets) = (input.Name, model.Inputs.StartOf(input).Sets);
        var value = scenario.Values.GetValueOrDefault(name);
        if (value is Value.List { Amounts.Length: var length } && length != members.Sizes[sets[0]])
        {
            var set = model.Inputs.SetNames[sets[0]];
            var range = length == 2 ? $" For a range, write {{ uniform = {value} }}." : "";
            return new(name, $"{name} lists {length} numbers, but {set} has {members.Sizes[sets[0]]} members.{range}");
        }

        var fault = value is Value.Array array
            ? sets.Select((set, axis) => FaultOf(name, array, axis, set)).FirstOrDefault(found => found is not null)
            : null;
        return fault ?? (input.Formulas is [] && !IsComplete(input, value, sets) ? Incomplete(input, value) : null);
    }

    private Problem? FaultOf(string name, Value.Array array, int axis, int set)
    {
        var setName = model.Inputs.SetNames[set];
        if (members.NamesAlong(array, axis, set) is not { } names)
        {
            return array.Sizes[axis] == members.Sizes[set] ? null : new(
                name,
                $"{name}: {array.Label} has {array.Sizes[axis]} along index {axis + 1}, but {setName} has {members.Sizes[set]} "
                    + "members. Make them agree, or name the members in it.");
        }

        return Array.IndexOf(members.Positions(array, axis, set), -1) is >= 0 and var unknown
            ? new(name, $"{name}: {array.Label} names '{names[unknown]}', which is no member of {setName}.")
            {
                Misspelling = (names[unknown], members.Names[set]),
            }
            : null;
    }

    private bool IsComplete(Statement input, Value? value, int[] sets) =>
        members.ColumnOf(input)?.Any(double.IsNaN) == false || value switch
        {
            Value.Array array =>
                array.Sizes.SequenceEqual(sets.Select(set => members.Sizes[set])) && !array.Listed.Any(double.IsNaN),
            _ => value is not null,
        };

    private Problem Incomplete(Statement input, Value? value) => new(
        input.Name,
        value is null && members.ColumnOf(input) is null
            ? $"{input.Name} has no default in {scenario.Model.Name}, so it must be given."
            : $"{input.Name} has no default in {scenario.Model.Name}, and some of its entries are left out. "
                + "Fill them in, or give it a default such as 0.")
    {
        IsOmission = true,
    };
}
