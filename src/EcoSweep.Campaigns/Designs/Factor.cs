using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Designs;

/// <summary>What a factor's labels stand for. Journals store these numbers.</summary>
internal enum FactorKind
{
    Text = 0,
    Number = 1,

    /// <summary>Whole numbers only.</summary>
    Count = 2,

    /// <summary>"true" and "false".</summary>
    Flag = 3,
}

/// <summary>A dimension of the design: an entry of [factors], or a column of the runs table.</summary>
internal sealed record Factor(string Name, FactorKind Kind, IReadOnlyList<Level> Levels)
{
    /// <summary>What a figure's axis calls it.</summary>
    public string Title { get; init; } = Name;

    /// <summary>Whether its labels are the values of the parameter or constant that it is named after.</summary>
    public bool ShowsValues { get; init; }

    /// <summary>Whether each level has a number. In a runs table, the level of the empty cells has NaN.</summary>
    public bool IsNumeric => Kind is FactorKind.Number or FactorKind.Count;

    public bool IsRange => Levels is LevelRange;

    public bool IsLog => Levels is LevelRange { IsLog: true };

    /// <summary>What its levels set. The two ends stand for a range.</summary>
    public IEnumerable<Setting> Settings => (IsRange ? [Levels[0], Levels[^1]] : Levels).SelectMany(level => level.Settings);

    /// <summary>The kind that suits these values.</summary>
    public static FactorKind KindOf(IReadOnlyCollection<Value> values) =>
        values.Count == 0 ? FactorKind.Text
        : values.All(value => value is Value.Flag) ? FactorKind.Flag
        : values.All(value => value is Value.Number number && IsWhole(number.Amount)) ? FactorKind.Count
        : values.All(value => value is Value.Number) ? FactorKind.Number
        : FactorKind.Text;

    /// <summary>Whole, and small enough to be written without an exponent.</summary>
    public static bool IsWhole(double amount) => double.IsInteger(amount) && Math.Abs(amount) < 1e15;

    /// <summary>The index of the level with this label, or -1.</summary>
    public int IndexOf(string label) => IsRange ? -1 : IndexWhere(level => level.Label == label);

    /// <summary>The index of the level with this number, or -1.</summary>
    public int IndexOf(double number) => Levels is LevelRange range
        ? range.Nearest(number) is var index && Math.Abs(range.Number(index) - number) <= 1e-11 * Math.Abs(number) ? index : -1
        : IndexWhere(level => level.Number == number);

    private int IndexWhere(Func<Level, bool> matches)
    {
        for (var index = 0; index < Levels.Count; index++)
        {
            if (matches(Levels[index]))
            {
                return index;
            }
        }

        return -1;
    }
}
