using EcoSweep.Ecology;
using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Campaigns.Presentation;

/// <summary>A <c>[[figure]]</c> table, checked. Columns and levels are named as in the result tables.</summary>
internal sealed record FigureRequest(string Name, IReadOnlyList<string> Y)
{
    /// <summary>Marks a column of the species table, some of whose names are parameters too.</summary>
    public const string SpeciesPrefix = "species.";

    /// <summary>Marks a variable of the states table, one of its sets, or its time.</summary>
    public const string StatesPrefix = "states.";

    /// <summary>The key in <see cref="Labels"/> of what the legend calls the curve.</summary>
    public const string CurveLabel = "curve";

    /// <summary>The key in <see cref="Labels"/> of the axis that several measures share.</summary>
    public const string SharedAxisLabel = "y";

    public string? Title { get; init; }

    /// <summary>The author's own words for some columns.</summary>
    public IReadOnlyDictionary<string, string> Labels { get; init; } = new Dictionary<string, string>();

    public string? X { get; init; }

    public string? Colour { get; init; }

    /// <summary>One factor for a panel per level, or two for rows and columns.</summary>
    public IReadOnlyList<string> Facets { get; init; } = [];

    /// <summary>Null leaves each axis to the data.</summary>
    public FigureScale? Scale { get; init; }

    public FigureKind? Kind { get; init; }

    public bool IsXFree { get; init; }

    public bool IsYFree { get; init; }

    /// <summary>By the key that names their column: x, y or colour.</summary>
    public IReadOnlyDictionary<string, AxisLimits> Limits { get; init; } = new Dictionary<string, AxisLimits>();

    /// <summary>In millimetres.</summary>
    public (double Width, double Height)? Size { get; init; }

    public CurveRequest? Curve { get; init; }

    public IReadOnlyList<LevelChoice> Where { get; init; } = [];

    /// <summary>The level at which y counts as 1.</summary>
    public LevelChoice? RelativeTo { get; init; }

    /// <summary>What else differs between the runs that are divided and those at that level.</summary>
    public IReadOnlyList<string> AlsoDiffers { get; init; } = [];

    public IEnumerable<string> Columns => Y.Concat(Facets).Concat(new[] { X, Colour }.OfType<string>());

    /// <summary>Those, and the factors whose levels it chooses.</summary>
    public IEnumerable<string> Named => Columns.Concat(Where.Select(choice => choice.Factor));

    public bool ShowsSpecies => Columns.Any(name => name.StartsWith(SpeciesPrefix, StringComparison.Ordinal));

    public bool ShowsStates => Named.Any(IsOfStates);

    /// <summary>The states, courses and peaks that it draws.</summary>
    public List<StateVariable> VariablesOf(Campaign campaign) =>
        [.. campaign.Drawable.DistinctBy(each => each.Name).Where(each => Columns.Contains(OfStates(each.Name)))];

    public static string OfStates(string name) => StatesPrefix + name;

    public static bool IsOfStates(string column) => column.StartsWith(StatesPrefix, StringComparison.Ordinal);
}

/// <summary>A formula of a run's parameters and measures, which is drawn as a line beside the results.</summary>
internal sealed record CurveRequest(string Text, Expression Formula);

/// <summary>The ends of an axis. A null end follows the data.</summary>
internal sealed record AxisLimits(double? Minimum, double? Maximum)
{
    public bool IsPositive => !(Minimum <= 0 || Maximum <= 0);

    public bool Excludes(double value) => value < Minimum || value > Maximum;
}

/// <summary>Some levels of one factor.</summary>
internal sealed record LevelChoice(string Factor, IReadOnlyList<string> Levels);

/// <summary>Which of the measure (y, or a map's colour) and x are logarithmic.</summary>
internal readonly record struct FigureScale(bool IsLog, bool IsXLog);

internal enum FigureKind
{
    Box,
    Line,
    Points,
    Stems,
}
