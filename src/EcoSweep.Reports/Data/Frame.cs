using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Ecology;

namespace EcoSweep.Reports.Data;

/// <summary>Results as columns. A cell with no result yet has one row without a status, so that it keeps its place.</summary>
internal sealed record Frame(int Count, IReadOnlyList<Variable> Variables)
{
    /// <summary>Whether the cells are the rows of a runs table, whose columns need not be crossed.</summary>
    public bool IsListed { get; init; }

    public Variable this[string name] => Variables.First(variable => variable.Name == name);

    public Variable Status => this[ColumnNames.Status];

    public IEnumerable<int> Rows => Enumerable.Range(0, Count);

    /// <summary>The factors and labels, which tell cells apart.</summary>
    public IEnumerable<Variable> Factors =>
        Variables.Where(variable => variable.IsFactor && variable.Name != ColumnNames.Replicate);

    /// <summary>Whether a status says that the run was cut off while it was still moving.</summary>
    public static bool IsUnsettled(int status) => status is (int)RunStatus.EndTime or (int)RunStatus.StepLimit;

    /// <summary>These rows in this order, with only the levels that they have.</summary>
    public Frame Take(IReadOnlyList<int> rows) => this with
    {
        Count = rows.Count,
        Variables =
        [
            .. Variables
                .Select(variable => variable with { At = row => variable.At(rows[row]) })
                .Select(variable => variable.IsFactor ? variable.Narrowed(rows.Count) : variable),
        ],
    };

    public Frame Where(IReadOnlyList<LevelChoice> choices)
    {
        if (choices.Count == 0)
        {
            return this;
        }

        var tests = choices.Select(Test).ToList();
        return Take([.. Rows.Where(row => tests.TrueForAll(test => test(row)))]);
    }

    /// <summary>Whether a row has one of the chosen levels.</summary>
    public Func<int, bool> Test(LevelChoice choice)
    {
        var factor = this[choice.Factor];
        var chosen = factor.Levels!.Select(choice.Levels.ToHashSet().Contains).ToList();
        return row => factor.Level(row) is >= 0 and var level && chosen[level];
    }

    /// <summary>Adds a variable, in place of any of the same name.</summary>
    public Frame With(Variable variable) =>
        this with { Variables = [.. Variables.Where(other => other.Name != variable.Name), variable] };

    /// <summary>Numbers the combinations of levels in order of appearance, and gives each row's number.</summary>
    public int[] Groups(IEnumerable<Variable> variables)
    {
        var groups = new int[Count];
        foreach (var variable in variables)
        {
            Dictionary<(int, int), int> numbers = [];
            for (var row = 0; row < Count; row++)
            {
                var key = (groups[row], variable.Level(row));
                groups[row] = numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key];
            }
        }

        return groups;
    }

    /// <summary>
    /// Whether knowing the levels of some variables tells the level of another, as a label's follows from a factor's.
    /// </summary>
    public bool Determines(IEnumerable<Variable> known, Variable other) =>
        Groups(known).DefaultIfEmpty().Max() == Groups(known.Append(other)).DefaultIfEmpty().Max();

    /// <summary>The other factors, but not the columns of a runs table that follow from this one or give it away.</summary>
    public List<Variable> CrossedWith(Variable factor) =>
    [
        .. Factors.Where(other => other.Name != factor.Name)
            .Where(other => !IsListed || other.LevelCount == 1 || !(Determines([other], factor) || Determines([factor], other))),
    ];
}
