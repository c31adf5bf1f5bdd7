using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Text;
using EcoSweep.Campaigns.Toml;

namespace EcoSweep.Campaigns.Presentation;

/// <summary>Whether the parts of a figure, each sound on its own, can be drawn together.</summary>
internal sealed class FigureCheck(
    TomlTable table,
    FigureRequest request,
    List<NamedColumn> y,
    NamedColumn? x,
    NamedColumn? colour,
    List<NamedColumn> facets,
    bool isPath)
{
    public const int MostPanels = 100;
    public const int MostColours = 24;
    public const int MostCategories = 200;

    private const string Fewer = "Choose fewer levels with where.";

    public void Report(Mistakes mistakes)
    {
        var problems = y switch
        {
            [{ IsFactor: true }] => OfMap(),
            [{ IsNumeric: false }] => OfShares(),
            _ => OfNumbers(),
        };
        foreach (var (key, message) in problems.Concat(OfSize()).Concat(OfStates()).Concat(OfLimits()))
        {
            mistakes.Add(table[key]?.Place ?? table.Place, message);
        }
    }

    private IEnumerable<(string Key, string Message)> OfMap()
    {
        if (x is not { IsFactor: true } || x.Name == y[0].Name || colour is not { IsFactor: false })
        {
            yield return ("y",
                $"{y[0].Name} is a factor, so this is a map: it needs another factor as x, and a measure as colour.");
        }

        foreach (var key in Given("kind", "relative_to", "curve"))
        {
            yield return (key, $"A map takes no {key}. Remove it, or make y a measure.");
        }
    }

    private IEnumerable<(string Key, string Message)> OfShares()
    {
        if (x is { IsFactor: false })
        {
            yield return ("x", $"{y[0].Name} has categories, whose shares are drawn at each level of x, so x must be a factor.");
        }

        foreach (var key in Given("colour", "kind", "relative_to", "curve"))
        {
            yield return (key, $"{y[0].Name} has categories, which are drawn as coloured shares. That takes no {key}.");
        }
    }

    private IEnumerable<(string Key, string Message)> OfNumbers()
    {
        if (y.Find(column => !column.IsNumericResult) is { } other)
        {
            yield return ("y", $"A list as y takes numeric measures, and {other.Name} is not one.");
        }

        if (y.Count > 1 && colour is not null && facets.Count > 1)
        {
            yield return ("facets", "Several measures need either the colour or the rows of panels. Remove colour, or a facet.");
        }

        if (x is { IsFactor: false, IsNumeric: false })
        {
            yield return ("x", $"x must be a factor or a numeric measure. {x.Name} can be the colour.");
        }

        var loose = x is { IsFactor: false } ? x : colour is { IsNumericResult: true } ? colour : null;
        var needsFactors = request.Kind == FigureKind.Box || (request.Kind == FigureKind.Line && !isPath);
        if (loose is not null && (needsFactors || request.Curve is not null))
        {
            yield return (Given("curve", "kind").First(),
                $"Boxes, lines and curves need factors as x and colour, and {loose.Name} is {loose.Role}.");
        }

        if (request.Curve is not null && request.Kind is not (null or FigureKind.Line))
        {
            yield return ("kind", "A curve is drawn beside the means at each level of x. Remove kind, or make it \"line\".");
        }
    }

    private IEnumerable<(string Key, string Message)> OfStates()
    {
        NamedColumn?[] shown = [.. y, x, colour, .. facets];
        var hasVariable = shown.Any(column => column?.IsFactor == false && FigureRequest.IsOfStates(column.Name));
        if (request.ShowsStates && (request.ShowsSpecies || !hasVariable))
        {
            yield return ("y", "Times and members of the states need a variable of the states, and no column of survivors.");
        }

        if (shown.Any(column => column is { Name: StateFactors.Time, Factor.Levels: [] }))
        {
            yield return ("x", "A figure of states over time needs record_times under [parameters].");
        }
    }

    private IEnumerable<(string Key, string Message)> OfSize()
    {
        if (facets.Aggregate(1L, (product, facet) => product * facet.LevelCount(request.Where)) is > MostPanels and var panels)
        {
            yield return ("facets", $"That makes {Numbers.Grouped(panels)} panels, and the limit is {MostPanels}. {Fewer}");
        }

        if (colour?.LevelCount(request.Where) is > MostColours and var colours)
        {
            yield return ("colour", $"That makes {Numbers.Grouped(colours)} colours, and the limit is {MostColours}. {Fewer}");
        }

        foreach (var (key, axis) in new[] { ("x", x), ("y", y[0]) })
        {
            if (axis?.LevelCount(request.Where) is > MostCategories and var levels
                && (!axis.IsNumeric || request.Kind == FigureKind.Box))
            {
                yield return (key,
                    $"That makes {Numbers.Grouped(levels)} categories, and the limit is {MostCategories}. {Fewer}");
            }
        }

        if (request.Scale is { IsXLog: true } && x is { IsNumeric: false })
        {
            yield return ("scale", $"{x.Name} is not a number, so x cannot be logarithmic. For y alone, write scale = \"log\".");
        }
    }

    private IEnumerable<(string Key, string Message)> OfLimits()
    {
        var logged = y[0].IsFactor ? "colour" : "y";
        foreach (var (key, limits) in request.Limits)
        {
            var isLog = key == "x" ? request.Scale?.IsXLog : key == logged ? request.Scale?.IsLog : false;
            var fault = (key, key == "x" ? x : key == "y" ? y[0] : colour) switch
            {
                (_, null) => $"This figure names no {key}, so it can have no limits for that.",
                (_, { IsNumeric: false } column) =>
                    $"{column.Name} has categories, which take no limits. Choose some with where.",
                ("colour", { IsFactor: true } column) =>
                    $"Each level of {column.Name} has its own colour. Choose some with where.",
                ("x", _) when request.Kind == FigureKind.Box => "Boxes stand at even distances, so their x takes no limits.",
                _ when isLog == true && !limits.IsPositive => $"On a logarithmic scale, the limits of {key} must be above 0.",
                _ => null,
            };
            if (fault is not null)
            {
                yield return ("limits", fault);
            }
        }
    }

    private IEnumerable<string> Given(params string[] keys) => keys.Where(key => table[key] is not null);
}
