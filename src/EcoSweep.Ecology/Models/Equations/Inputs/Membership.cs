using System.Globalization;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Numerics.Sampling;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>The members of each set in a scenario: from its table, or else its size, or else the arrays that are given.</summary>
internal sealed class Membership
{
    private readonly CompiledModel _model;
    private readonly Scenario _scenario;
    private ulong[]?[]? _keys;

    public Membership(CompiledModel model, Scenario scenario)
    {
        _model = model;
        _scenario = scenario;
        var sets = model.Inputs.SetNames;
        Tables = new SpeciesTable?[sets.Count];
        Names = new IReadOnlyList<string>[sets.Count];
        Sizes = new int[sets.Count];
        for (var set = 0; set < sets.Count; set++)
        {
            var value = scenario.Values.GetValueOrDefault(sets[set]);
            Tables[set] = (sets[set] == "species" ? scenario.Species : null) ?? (value as Value.Members)?.Table;
            Names[set] = Tables[set]?.Names ?? (value is Value.Number size ? Numbered((int)size.Amount) : FromArrays(set));
            Sizes[set] = Names[set].Count;
        }
    }

    public SpeciesTable?[] Tables { get; }

    /// <summary>Empty for a set that the scenario says nothing of.</summary>
    public IReadOnlyList<string>[] Names { get; }

    public int[] Sizes { get; }

    /// <summary>Null unless a set is large enough to have any.</summary>
    public GivenNetworks? Networks =>
        field ??= Array.Exists(Sizes, size => size >= GivenNetworks.LeastMembers) ? new(_model, _scenario, this) : null;

    /// <summary>What the table of its set gives for a parameter or start, if anything.</summary>
    public IReadOnlyList<double>? ColumnOf(Statement input) =>
        _model.Inputs.StartOf(input).Sets is [var set] ? Tables[set]?.Columns.GetValueOrDefault(input.Name) : null;

    /// <summary>As in "N[fox, 3]".</summary>
    public string Spell(string name, int[] sets, int entry) =>
        sets.Length == 0 ? name : $"{name}[{string.Join(", ", NamesOf(sets, entry))}]";

    /// <summary>The members of an entry, by its place among all combinations of some sets.</summary>
    public string[] NamesOf(int[] sets, int entry) => [.. sets.Zip(PositionsOf(sets, entry), (set, at) => Names[set][at])];

    /// <summary>The key of each member's name.</summary>
    public ulong[] KeysOf(int set) => (_keys ??= new ulong[Sizes.Length][])[set] ??= [.. Names[set].Select(RandomStream.KeyOf)];

    /// <summary>The key of an entry, below that of its name.</summary>
    public ulong KeyOf(ulong key, int[] sets, int entry) =>
        sets.Zip(PositionsOf(sets, entry), (set, at) => KeysOf(set)[at]).Aggregate(key, DrawStream.Branch);

    /// <summary>Their positions, from 0.</summary>
    public int[] PositionsOf(int[] sets, int entry)
    {
        var positions = new int[sets.Length];
        for (var axis = sets.Length - 1; axis >= 0; axis--)
        {
            (entry, positions[axis]) = Math.DivRem(entry, Sizes[sets[axis]]);
        }

        return positions;
    }

    /// <summary>
    /// Labels that only count are names too if the set has all of them. Null for an axis that goes by position.
    /// </summary>
    public IReadOnlyList<string>? NamesAlong(Value.Array array, int axis, int set)
    {
        if (array.Counting.ElementAtOrDefault(axis) is not { } labels)
        {
            return array.NamesOf(axis);
        }

        // R writes the column 1 as X1.
        var members = Names[set].ToHashSet();
        string[] numbers = [.. labels.Select(label => label.TrimStart('X'))];
        return members.IsSupersetOf(labels) ? labels : members.IsSupersetOf(numbers) ? numbers : null;
    }

    /// <summary>Where each member along an axis of an array stands in its set; -1 for an unknown one.</summary>
    public int[] Positions(Value.Array array, int axis, int set)
    {
        if (NamesAlong(array, axis, set) is not { } names)
        {
            return [.. Enumerable.Range(0, array.Sizes[axis])];
        }

        var positions = Names[set].Index().ToDictionary(member => member.Item, member => member.Index);
        return [.. names.Select(name => positions.GetValueOrDefault(name, -1))];
    }

    private static string[] Numbered(int count)
    {
        var names = new string[count];
        for (var member = 0; member < count; member++)
        {
            names[member] = (member + 1).ToString(CultureInfo.InvariantCulture);
        }

        return names;
    }

    /// <summary>The array that has the most members decides. Against those, a misspelling in another is then found.</summary>
    private string[] FromArrays(int set)
    {
        (string[] Names, bool AreGiven) best = ([], false);
        foreach (var input in _model.UsedInputs)
        {
            var sets = _model.Inputs.StartOf(input).Sets;
            int[] axes = [.. Enumerable.Range(0, sets.Length).Where(axis => sets[axis] == set)];
            if (axes.Length > 0 && _scenario.Values.GetValueOrDefault(input.Name) is Value.Array array)
            {
                var found = MembersIn(array, axes);
                var isBetter = (found.Names.Length, found.AreGiven).CompareTo((best.Names.Length, best.AreGiven)) > 0;
                best = isBetter ? found : best;
            }
        }

        return best.Names;
    }

    /// <summary>Names that are all whole numbers are put in order, since an index is also a position.</summary>
    private static (string[] Names, bool AreGiven) MembersIn(Value.Array array, int[] axes)
    {
        string[] names = [.. axes.SelectMany(axis => array.NamesOf(axis) ?? []).Distinct()];
        if (names.Length == 0)
        {
            return (Numbered(array.Sizes[axes[0]]), false);
        }

        var areNumbers = names.All(name => name.All(char.IsAsciiDigit));
        return (areNumbers ? [.. names.OrderBy(name => name.Length).ThenBy(name => name, StringComparer.Ordinal)] : names, true);
    }
}
