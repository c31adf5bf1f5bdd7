using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Campaigns.Presentation;

/// <summary>Reads the [[figure]] tables of one campaign.</summary>
internal sealed class FigureReader(ColumnReader columns, Mistakes mistakes)
{
    private const int MostMeasures = 8;
    private const int LongestName = 60;
    private const int ShortestSide = 30, LongestSide = 500;

    private static readonly string[] Keys =
    [
        "name", "title", "labels", "y", "x", "colour", "facets", "scale", "free", "kind", "where", "relative_to", "curve",
        "limits", "size_mm",
    ];

    private static readonly Dictionary<string, FigureScale?> Scales = new()
    {
        ["linear"] = new(IsLog: false, IsXLog: false),
        ["log"] = new(IsLog: true, IsXLog: false),
        ["log-x"] = new(IsLog: false, IsXLog: true),
        ["log-log"] = new(IsLog: true, IsXLog: true),
    };

    private static readonly Dictionary<string, FigureKind?> Kinds =
        Enum.GetValues<FigureKind>().ToDictionary(kind => kind.ToString().ToLowerInvariant(), kind => (FigureKind?)kind);

    private static readonly Dictionary<string, (bool X, bool Y)> Freedoms =
        new() { ["x"] = (true, false), ["y"] = (false, true), ["both"] = (true, true) };

    private readonly FigureNames _names = new();

    public FigureRequest? Read(TomlTable table)
    {
        var faultsBefore = columns.FaultCount;
        table.AllowOnly(Keys, mistakes);
        if (table["y"] is null)
        {
            var example = columns.Campaign.Measures.Select(measure => measure.Name).FirstOrDefault("time");
            mistakes.Add(table.Place, $"This [[figure]] needs y, as in y = \"{example}\".");
        }

        columns.PrefersStates = IsOfStates(table);
        columns.ReadsCourses = table["x"] is TomlText { Text: ColumnNames.Time or StateFactors.Time };
        var y = columns.ReadColumns(table, "y", MostMeasures);
        columns.ReadsCourses = false;
        var x = columns.ReadColumn(table, "x");
        var colour = columns.ReadColumn(table, "colour");
        var facets = columns.ReadColumns(table, "facets", 2);
        facets.ForEach(facet => columns.RequireFactor(facet, "facets"));
        if (columns.PrefersStates && y is [{ IsFactor: false } state])
        {
            x ??= columns.Named(StateFactors.Time) is { Factor.Levels.Count: > 1 } time && !IsPeaks(state) ? time : null;
            colour ??= MembersOf(state, taken: [x, .. facets]);
        }

        var free = Word(table, "free", Freedoms);
        var name = Name(table, y is [{ IsFactor: false } first, ..] ? first : colour);
        var request = new FigureRequest(name, [.. y.Select(column => column.Name)])
        {
            Title = table.Text("title", mistakes),
            Labels = columns.ReadLabels(table, "labels"),
            X = x?.Name,
            Colour = colour?.Name,
            Facets = [.. facets.Select(column => column.Name)],
            Scale = Word(table, "scale", Scales),
            Kind = Word(table, "kind", Kinds) ?? UsualKind(x, y, colour),
            IsXFree = free.X,
            IsYFree = free.Y,
            Where = columns.ReadLevelChoices(table, "where"),
            RelativeTo = Reference(table),
            Curve = Curve(table),
            Limits = LimitsOf(table),
            Size = SizeOf(table),
        };
        columns.PrefersStates = false;
        if (columns.FaultCount == faultsBefore)
        {
            var view = StateView.Of(columns.Campaign, request);
            new FigureCheck(table, request, y, x, colour, facets, view.IsPath).Report(mistakes);
            new StateFigureCheck(columns.Campaign, table, request, view).Report(mistakes);
        }

        return columns.FaultCount == faultsBefore ? WithStagesApart(request) : null;
    }

    /// <summary>Stages that a figure would pool get a panel each over time, and otherwise a colour each.</summary>
    private FigureRequest WithStagesApart(FigureRequest request)
    {
        var stages = columns.Campaign.Stages;
        var (stage, member) = (FigureRequest.OfStates(stages.Stage), FigureRequest.OfStates(stages.Member));
        if (!request.ShowsStates || StateView.Of(columns.Campaign, request) is not { HasStages: true } view)
        {
            return request;
        }

        var hasColour = request.Colour is not null || request.Y.Count > 1;
        if (!request.Named.Contains(stage) && (hasColour || request.X == StateFactors.Time) && request.Facets.Count == 0)
        {
            request = request with { Facets = [stage], IsXFree = request.IsXFree || request.X == StateFactors.Time };
        }

        var open = !request.Named.Contains(stage) ? stage : view.HasTimes && !request.Named.Contains(member) ? member : null;
        var fits = open is not null && columns.Named(open)?.LevelCount([]) is > 1 and <= FigureCheck.MostColours;
        return fits && !hasColour ? request with { Colour = open } : request;
    }

    private bool IsPeaks(NamedColumn column) =>
        columns.Campaign.Peaks.Any(each => FigureRequest.OfStates(each.Name) == column.Name);

    /// <summary>Null leaves it to the levels of x.</summary>
    private FigureKind? UsualKind(NamedColumn? x, List<NamedColumn> y, NamedColumn? colour)
    {
        var member = FigureRequest.OfStates(columns.Campaign.Stages.Member);
        var isAlongRun = x is { IsNumeric: true } && (x.Name == StateFactors.Time || x.Name == member);
        var isLine = isAlongRun && y is [{ IsNumericResult: true }, ..] && colour is null or { IsFactor: true };
        return y.Exists(IsPeaks) ? FigureKind.Points : isLine ? FigureKind.Line : null;
    }

    /// <summary>
    /// Whether it names a column of the states by its prefix or by a name that nothing else has, or a variable over time.
    /// </summary>
    private bool IsOfStates(TomlTable table)
    {
        List<string> shown = [.. table["y"].OneOrMany().Append(table["colour"]).OfType<TomlText>().Select(name => name.Text)];
        var campaign = columns.Campaign;
        var variables = campaign.Drawable.Select(variable => variable.Name).Where(shown.Contains).ToList();
        return shown.Exists(FigureRequest.IsOfStates)
            || variables.Exists(name => columns.Named(name) is null)
            || (table["x"] is TomlText { Text: ColumnNames.Time or StateFactors.Time } && variables is not []);
    }

    /// <summary>A variable's first set that has no place in the figure yet, if its members are few enough for colours.</summary>
    private NamedColumn? MembersOf(NamedColumn state, NamedColumn?[] taken) =>
        columns.Campaign.Drawable.Where(variable => FigureRequest.OfStates(variable.Name) == state.Name)
            .SelectMany(variable => StateColumns.NamesFor(variable.Sets))
            .Select(set => columns.Named(FigureRequest.StatesPrefix + set)!)
            .FirstOrDefault(set => taken.All(other => other?.Name != set.Name) && set.LevelCount([]) <= FigureCheck.MostColours);

    private string Name(TomlTable table, NamedColumn? measure)
    {
        if (table.Text("name", mistakes) is not { } name)
        {
            return _names.Unused(measure?.Name ?? "figure");
        }

        if (name.Length is 0 or > LongestName || name[0] == '-' || !name.All(FigureNames.Allows))
        {
            mistakes.Add(table["name"]!.Place,
                $"name is the name of the figure's files, so it takes 1 to {LongestName} of a-z, A-Z, 0-9, _ and -. "
                + "Put other text in title.");
        }
        else if (!_names.TryTake(name))
        {
            mistakes.Add(table["name"]!.Place, $"An earlier figure is already named {name}. Give this one another name.");
        }

        return name;
    }

    private T? Word<T>(TomlTable table, string key, Dictionary<string, T> meanings)
    {
        if (table.Text(key, mistakes) is not { } word)
        {
            return default;
        }

        if (!meanings.TryGetValue(word, out var meaning))
        {
            mistakes.Unknown(table[key]!.Place, $"value of {key},", word, meanings.Keys);
        }

        return meaning;
    }

    private Dictionary<string, AxisLimits> LimitsOf(TomlTable table)
    {
        Dictionary<string, AxisLimits> limits = [];
        var given = table.Table("limits", mistakes);
        given?.AllowOnly(["x", "y", "colour"], mistakes);
        foreach (var (key, _, node) in given?.Entries ?? [])
        {
            if (PairOf(node) is var (low, high) && low < high)
            {
                limits[key] = new(double.IsFinite(low) ? low : null, double.IsFinite(high) ? high : null);
            }
            else
            {
                mistakes.Add(node.Place,
                    "Limits are two numbers with the smaller first, as in [0, 10]. "
                    + "To leave an end to the data, write -inf or inf.");
            }
        }

        return limits;
    }

    private (double, double)? SizeOf(TomlTable table)
    {
        var size = PairOf(table["size_mm"]);
        if (table["size_mm"] is { } node && size is not ( >= ShortestSide and <= LongestSide, >= ShortestSide and <= LongestSide))
        {
            mistakes.Add(node.Place, $"size_mm is [width, height], each from {ShortestSide} to {LongestSide} millimetres.");
        }

        return size;
    }

    private static (double First, double Second)? PairOf(TomlNode? node) =>
        node is TomlList { Items: [TomlNumber first, TomlNumber second] } ? (first.Amount, second.Amount) : null;

    private LevelChoice? Reference(TomlTable table)
    {
        var choices = columns.ReadLevelChoices(table, "relative_to");
        if (table["relative_to"] is TomlTable given && given.Entries is not [{ Value: not TomlList }])
        {
            mistakes.Add(given.Place, "relative_to takes one level of one factor, as in relative_to = { sigma = 0 }.");
        }

        return choices.FirstOrDefault();
    }

    private CurveRequest? Curve(TomlTable table)
    {
        if (table.Text("curve", mistakes) is not { } text)
        {
            return null;
        }

        var formula = FormulaParser.Parse(text, AvailableColumns.NumberNames(columns.Campaign), out var error);
        if (error is not null)
        {
            var hint = error.Misspelling is var (given, known) ? Spelling.Hint(given, known) : "";
            mistakes.Add(((TomlText)table["curve"]!).PlaceOf(error.Column), error.Message + hint);
        }

        return formula is null ? null : new CurveRequest(text, formula);
    }
}
