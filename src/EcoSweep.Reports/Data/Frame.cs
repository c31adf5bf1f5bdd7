using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Presentation;

namespace EcoSweep.Reports.Data;

/// <summary>Results as columns. A cell with no result yet has one row without a status, so that it keeps its place.</summary>
internal sealed record Frame(int Count, IReadOnlyList<Variable> Variables)
{
    /// <summary>Whether the cells are the rows of a runs table, whose columns need not be crossed.</summary>
    public bool IsListed { get; init; }

    /// <summary>Null if the rows are no runs.</summary>
    public RunOrigins? Origins { get; init; }

    /// <summary>Whether the run of a row was cut off while it was still moving.</summary>
    public Func<int, bool> IsUnsettled { get; init; } = _ => false;

    /// <summary>Null unless the rows are states.</summary>
    public StateView? View { get; init; }

    /// <summary>Null unless each row stands for all the results behind one mark.</summary>
    public Pooling? Pooling { get; init; }

    /// <summary>How many runs of each cell it has, if it has left the others out.</summary>
    public int? ReplicatesDrawn { get; init; }

    public Variable this[string name] => Variables.First(variable => variable.Name == name);

    public Variable Status => this[ColumnNames.Status];

    public IEnumerable<int> Rows => Enumerable.Range(0, Count);

    /// <summary>The factors and labels, which tell cells apart.</summary>
    public IEnumerable<Variable> Factors =>
        Variables.Where(variable => variable.IsFactor && variable.Name != ColumnNames.Replicate);

    /// <summary>These rows in this order, with only the levels that they have.</summary>
    public Frame Take(IReadOnlyList<int> rows) => this with
    {
        Count = rows.Count,
        Origins = Origins?.Take(rows),
        IsUnsettled = row => IsUnsettled(rows[row]),
        Variables =
        [
            .. Variables
                .Select(variable => variable with
                {
                    At = row => variable.At(rows[row]),
                    PoolAt = variable.PoolAt is { } poolAt ? row => poolAt(rows[row]) : null,
                })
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
        var chosen = Take([.. Rows.Where(row => tests.TrueForAll(test => test(row)))]);

        // The levels that an author leaves out are no gaps in the design.
        return chosen with
        {
            Variables = [.. chosen.Variables.Select(variable => choices.Any(choice => choice.Factor == variable.Name)
                ? variable with { DesignNumbers = variable.LevelNumbers?.ToArray() }
                : variable)],
        };
    }

    /// <summary>The rows that remain if, within each group, a computation counts through the first of its runs only.</summary>
    public List<int> WithoutCopies(IEnumerable<int> rows, Func<int, (int, double)> groupOf)
    {
        if (Origins is not var (runOf, computationOf))
        {
            return [.. rows];
        }

        Dictionary<(int, double), int> firstRows = [];
        Dictionary<((int, double), ulong), int> firstRuns = [];
        var status = Status;
        return [.. rows.Where(row => status.Level(row) < 0 || IsFirst(row))];

        // Finding a run's computation takes time, which a group of one run is spared.
        bool IsFirst(int row)
        {
            var group = groupOf(row);
            if (firstRows.TryAdd(group, row) || runOf(firstRows[group]) == runOf(row))
            {
                return true;
            }

            firstRuns.TryAdd((group, computationOf(firstRows[group])), runOf(firstRows[group]));
            return firstRuns.TryAdd((group, computationOf(row)), runOf(row))
                || firstRuns[(group, computationOf(row))] == runOf(row);
        }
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
            Dictionary<(int, double), int> numbers = [];
            for (var row = 0; row < Count; row++)
            {
                var key = (groups[row], variable.At(row));
                groups[row] = numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key];
            }
        }

        return groups;
    }

    public int CountGroups(IEnumerable<Variable> variables) => Groups(variables).DefaultIfEmpty().Max() + 1;

    public List<Variable> FactorsAmong(IEnumerable<string> names) =>
        [.. names.SelectMany(name => Variables.Where(variable => variable.IsFactor && variable.Name == name).Take(1))];

    /// <summary>
    /// Whether knowing the levels of some variables tells the level of another, as a label's follows from a factor's.
    /// </summary>
    public bool Determines(IEnumerable<Variable> known, Variable other) => CountGroups(known) == CountGroups(known.Append(other));

    /// <summary>
    /// The other factors and what is sampled, but not the columns of a runs table that follow from this one or give it away.
    /// </summary>
    public List<Variable> CrossedWith(Variable factor) =>
    [
        .. Factors.Where(other => other.Name != factor.Name)
            .Where(other => !IsListed || other.LevelCount == 1 || !(Determines([other], factor) || Determines([factor], other))),
        .. Variables.Where(variable => variable.IsSampled),
    ];
}
