using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Randomness;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>What can be told of the starting densities without running any formula.</summary>
internal sealed class GivenStarts(CompiledModel model, Scenario scenario, Membership members)
{
    private IEnumerable<Statement> Densities => model.UsedInputs.Where(input => input.Kind == StatementKind.Density);

    public IEnumerable<Problem> BelowFloor() =>
        scenario.Number("floor") > 0 ? Densities.Select(BelowFloor).OfType<Problem>() : [];

    /// <summary>The most that any member can start with: 0 if there is none, and null if a formula gives a start.</summary>
    public double? Largest() =>
        Densities.SelectMany(Totals).Aggregate(0.0, (largest, span) => Math.Max(largest, span.Most)) is var most
            && double.IsNaN(most)
            ? null
            : most;

    private Problem? BelowFloor(Statement density)
    {
        var floor = scenario.Number("floor");
        int[] firstSet = [.. model.Inputs.StartOf(density).Sets.Take(1)];
        foreach (var (member, least, most) in Totals(density))
        {
            if (StartBelowFloor.Holds(least, floor))
            {
                var subject = members.Spell(density.Name, firstSet, member);
                return StartBelowFloor.Caution(density.Name, subject, least, floor, isDrawn: least < most);
            }
        }

        return null;
    }

    /// <summary>Each member's density, summed over any further indices. NaN where a formula gives it.</summary>
    private IEnumerable<GivenSpan> Totals(Statement density)
    {
        var sets = model.Inputs.StartOf(density).Sets;
        var count = sets is [var first, ..] ? members.Sizes[first] : 1;
        var entries = sets.Skip(1).Aggregate(1, (product, set) => product * members.Sizes[set]);
        var byDefault = model.NumberOf(density) ?? double.NaN;
        var value = scenario.Values.GetValueOrDefault(density.Name) ?? byDefault;
        var ofArray = value is Value.Array array ? ArrayTotals(array, sets[0], entries, byDefault) : null;
        for (var member = 0; member < count; member++)
        {
            if (members.ColumnOf(density)?[member] is { } tabled && !double.IsNaN(tabled))
            {
                yield return GivenSpan.Exactly(member, tabled);
            }
            else if (ofArray is not null)
            {
                yield return GivenSpan.Exactly(member, ofArray[member]);
            }
            else
            {
                var each = GivenSpan.Of(value, member, count, Bounds.NonNegative);
                yield return new(member, each.Least * entries, each.Most * entries);
            }
        }
    }

    private double[] ArrayTotals(Value.Array array, int set, int entries, double byDefault)
    {
        var totals = Enumerable.Repeat(entries * byDefault, members.Sizes[set]).ToArray();
        var rows = array.Amounts.Chunk(array.Amounts.Count / array.Sizes[0]);
        foreach (var (member, row) in members.Positions(array, 0, set).Zip(rows))
        {
            var given = Array.FindAll(row, amount => !double.IsNaN(amount));
            totals[member] = given.Sum() + (given.Length < entries ? (entries - given.Length) * byDefault : 0);
        }

        return totals;
    }
}
