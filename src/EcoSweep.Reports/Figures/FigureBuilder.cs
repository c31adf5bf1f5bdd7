using EcoSweep.Campaigns.Presentation;
using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Data;

namespace EcoSweep.Reports.Figures;

/// <summary>Makes the chart that a request describes, choosing the kind of plot from what its variables are.</summary>
internal static class FigureBuilder
{
    /// <summary>The x of a figure that has none.</summary>
    public static Variable Everything { get; } = new("", "", _ => 0) { IsFactor = true, Levels = ["all runs"] };

    public static Chart Build(FigureRequest request, Frame results)
    {
        var frame = Reshape.WithLimits(Reshape.Relabel(results, request.Labels), request);
        var title = request.Title ?? ComparisonNotes.WarnedTitle(DefaultTitle(request, frame), request.AlsoDiffers);
        frame = (request.RelativeTo is { } reference ? Reshape.Relative(frame, request.Y, reference) : frame)
            .Where(request.Where);
        if (request.Y.Count > 1)
        {
            (frame, request) = Reshape.Stack(frame, request);
        }

        request = Arrangement.Complete(request, frame);
        var withCopies = frame;
        frame = Reshape.WithoutCopies(frame, request);
        var (x, y) = (request.X is null ? Everything : frame[request.X], frame[request.Y[0]]);
        var colour = request.Colour is null ? null : request.Colour == x.Name ? x : frame[request.Colour];
        if (colour is { IsYesOrNo: true, Levels: null, Limits: null } && !(y.IsFactor && HasMixedTiles(frame, request, colour)))
        {
            colour = colour with { Levels = Variable.NoAndYes };
            request = request with { Kind = request.Kind ?? FigureKind.Points };
        }

        var mapping = new Mapping(frame, x, y, colour)
        {
            Curve = request.Curve is { } curve
                ? new AnalyticCurve(curve, request.Labels.GetValueOrDefault(FigureRequest.CurveLabel, "analytic"), frame, x)
                : null,
            IsLog = request.Scale?.IsLog
                ?? (request.Kind != FigureKind.Stems && SuitsLogarithms(frame, y.IsFactor ? colour! : y)),
            IsXLog = request.Scale is { IsXLog: true } || (request.Scale is not { IsLog: false } && x.IsGeometric),
            IsXFree = request.IsXFree,
            IsYFree = request.IsYFree,
        };
        var facets = new Facets(frame, [.. request.Facets.Select(name => frame[name])], request.IsXFree, request.IsYFree);
        var plot = Choose(request.Kind, mapping, facets);
        var chart = Assemble(request.Name, title, plot, facets);
        return chart with
        {
            X = chart.X with { IsFree = request.IsXFree },
            Y = chart.Y with { IsFree = request.IsYFree },
            Size = request.Size,
            Caption = Caption.Of(request, withCopies, mapping, plot),
        };
    }

    public static Chart Assemble(string name, string title, Plot plot, Facets facets)
    {
        // A legend lists only what was drawn, so the panels come first.
        var panels = facets.Panels(plot);
        var isEmpty = panels.TrueForAll(panel => panel.Marks.Count == 0);
        return new Chart(name, title, plot.XAxis, plot.YAxis, panels)
        {
            Columns = facets.Columns,
            Legend = plot.Legend,
            ColourBar = isEmpty ? null : plot.ColourBar,
            IsMap = plot.IsMap,
        };
    }

    private static Plot Choose(FigureKind? kind, Mapping mapping, Facets facets)
    {
        var (frame, x, y, _) = mapping;
        if (y.IsFactor)
        {
            return MapPlot.Suits(frame, x, y) ? new MapPlot(mapping, facets.Rows) : new ScatterPlot(mapping);
        }

        if (y.Levels is not null)
        {
            return new SharePlot(mapping);
        }

        if (frame.View is { IsPath: true })
        {
            return new PathPlot(mapping);
        }

        if (kind is null && y.IsYesOrNo && x.Levels is not null
            && mapping.Colour is not { Levels: null } && !IsScattered(frame, x))
        {
            return new LinePlot(mapping, isJoined: x.IsRange);
        }

        var isJoined = kind == FigureKind.Line || mapping.Curve is null;
        kind ??= x.Levels is null || mapping.Colour is { Levels: null } ? FigureKind.Points
            : mapping.Curve is not null ? FigureKind.Line
            : !x.IsRange ? FigureKind.Box
            : IsScattered(frame, x) ? FigureKind.Points
            : FigureKind.Line;
        return kind switch
        {
            FigureKind.Box => new BoxPlot(mapping with { IsXLog = false }),
            FigureKind.Line => new LinePlot(mapping, isJoined),
            _ => new ScatterPlot(mapping, hasStems: kind == FigureKind.Stems),
        };
    }

    /// <summary>
    /// Whether another number changes along with x, as in a table of random points, so that a line would mislead.
    /// </summary>
    private static bool IsScattered(Frame frame, Variable x) =>
        frame.Factors.Any(other => other.Name != x.Name && other.IsRange && !MapPlot.Suits(frame, x, other));

    /// <summary>Such a map shows shares, for which two colours will not do.</summary>
    private static bool HasMixedTiles(Frame frame, FigureRequest request, Variable yesOrNo)
    {
        var tiles = frame.Groups(frame.FactorsAmong(request.Columns));
        return frame.Rows.Where(row => !double.IsNaN(yesOrNo.At(row))).GroupBy(row => tiles[row], yesOrNo.At)
            .Any(tile => tile.Average() is not (0 or 1));
    }

    private static bool SuitsLogarithms(Frame frame, Variable shown) =>
        shown.IsSampled ? shown.IsGeometric : SpansDecades(frame, shown);

    private static bool SpansDecades(Frame frame, Variable measure) => measure is { Levels: null, IsWhole: false, MayBeLog: true }
        && frame.Rows.All(row => measure.PoolAt?.Invoke(row) is not { Values.Minimum: <= 0 })
        && frame.Rows.Select(measure.At).Where(double.IsFinite).Order().ToList() is [> 0, ..] values
        && values[values.Count * 9 / 10] > 300 * values[values.Count / 10];

    private static string DefaultTitle(FigureRequest request, Frame frame) =>
        frame[request.Y[0]] is var y && (y.IsFactor || (y.IsSampled && request.Colour is not null))
            ? frame[request.Colour!].Label
            : string.Join(", ", request.Y.Select(name => frame[name].Label));
}
