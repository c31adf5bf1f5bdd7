using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>Finds the members of a set that a named array leaves out altogether.</summary>
internal sealed class AbsentMembers(CompiledModel model, Scenario scenario, Membership members)
{
    public IEnumerable<Problem> Cautions() => model.UsedInputs.Select(CautionOf).OfType<Problem>();

    private Problem? CautionOf(Statement input)
    {
        if (scenario.Values.GetValueOrDefault(input.Name) is not Value.Array array)
        {
            return null;
        }

        foreach (var (axis, set) in model.Inputs.StartOf(input).Sets.Index())
        {
            if (AbsentAlong(axis, input, array) is [var first, ..] absent)
            {
                var others = absent.Length > 1 ? $" and {absent.Length - 1} more" : "";
                return new(input.Name, $"{input.Name}: {array.Label} leaves out '{members.Names[set][first]}'{others} "
                    + $"of {model.Inputs.SetNames[set]} along index {axis + 1}, so those entries take their default. "
                    + "Add them, unless that is meant.");
            }
        }

        return null;
    }

    private int[] AbsentAlong(int axis, Statement input, Value.Array array)
    {
        var sets = model.Inputs.StartOf(input).Sets;
        var set = sets[axis];
        if (array.Sizes[axis] == members.Sizes[set])
        {
            return [];
        }

        // In a sparse list of links, a member may well stand on one side only.
        var isSparse = array.Amounts.Any(double.IsNaN);
        var axes = isSparse ? Enumerable.Range(0, sets.Length).Where(other => sets[other] == set) : [axis];
        var present = axes.SelectMany(other => members.Positions(array, other, set));
        var tabled = members.ColumnOf(input);
        return [.. Enumerable.Range(0, members.Sizes[set]).Except(present)
            .Where(member => tabled is null || double.IsNaN(tabled[member]))];
    }
}
