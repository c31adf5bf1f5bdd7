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
            if (LooksNamed(array, axis, set))
            {
                return new(input.Name, $"{input.Name}: {array.Label} only counts along index {axis + 1}, and not all of those "
                    + $"numbers are members of {model.Inputs.SetNames[set]}. They are taken in the order of its members.");
            }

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

    /// <summary>
    /// Labels that go by position, though some are the names of other members. Counting from 0 is no such case.
    /// </summary>
    private bool LooksNamed(Value.Array array, int axis, int set) =>
        array.Counting.ElementAtOrDefault(axis) is { } labels
        && members.NamesAlong(array, axis, set) is null
        && labels.Intersect(members.Names[set]).Any()
        && members.Names[set].Index().Any(member => member.Item != Value.Spell(member.Index + 1));

    private int[] AbsentAlong(int axis, Statement input, Value.Array array)
    {
        var sets = model.Inputs.StartOf(input).Sets;
        var set = sets[axis];
        if (array.Sizes[axis] == members.Sizes[set])
        {
            return [];
        }

        // In a sparse list of links, a member may well stand on one side only.
        var isSparse = array.Listed.Any(double.IsNaN);
        var axes = isSparse ? Enumerable.Range(0, sets.Length).Where(other => sets[other] == set) : [axis];
        var present = axes.SelectMany(other => members.Positions(array, other, set));
        var tabled = members.ColumnOf(input);
        return [.. Enumerable.Range(0, members.Sizes[set]).Except(present)
            .Where(member => tabled is null || double.IsNaN(tabled[member]))];
    }
}
