using EcoSweep.Ecology.Inspecting;
using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Drawing;

namespace EcoSweep.Reports.Inspecting;

/// <summary>Draws a picture that a model has described.</summary>
internal static class PictureChart
{
    private const string Nothing = "Nothing to draw in this run";

    public static Chart Of(Picture picture) => picture switch
    {
        CurvePicture curves => OfCurves(curves),
        HeatMapPicture map => OfHeatMap(map),
        _ => throw new ArgumentOutOfRangeException(nameof(picture)),
    };

    private static Chart OfCurves(CurvePicture picture)
    {
        var (x, y) = (ToAxis(picture.X), ToAxis(picture.Y));
        var isEmpty =
            !picture.Curves.Any(curve => curve.X.Zip(curve.Y).Any(point => x.CanShow(point.First) && y.CanShow(point.Second)));
        var panel = new Panel(
            [.. picture.Curves.OrderBy(curve => curve.Colour != Curve.Faint).SelectMany(curve => Marks(curve, y))])
        {
            Note = isEmpty ? Nothing : "",
        };
        var entries = picture.Curves.Where(curve => curve.Label is not null).Select(Entry).Distinct();
        var hasLost =
            picture.Curves.Any(curve => curve is { Colour: Curve.Faint, Label: null, Style: CurveStyle.Line or CurveStyle.Area });
        return new Chart(picture.Name, picture.Title, x, y, [panel])
        {
            Legend = new Legend("", [.. entries]),
            Caption = hasLost ? "Grey species did not survive." : "",
            // Equal axes are a plane, on which a circle should look like one.
            IsMap = x is { Minimum: not null, Maximum: not null } && (x.Minimum, x.Maximum) == (y.Minimum, y.Maximum),
        };
    }

    private static IEnumerable<Mark> Marks(Curve curve, Axis y)
    {
        var colour = ColourOf(curve);
        var pen = new Pen(colour, curve.Colour == Curve.Faint ? 1 : 1.5, curve.Style == CurveStyle.Dashed);
        var floor = y.IsLog ? y.Minimum ?? curve.Y.Where(y.CanShow).DefaultIfEmpty(1).Min() : 0;
        return curve.Style switch
        {
            CurveStyle.Points => [new PointsMark(curve.X, curve.Y, colour, 3.5)],
            CurveStyle.Area =>
            [
                new BandMark(curve.X, [.. curve.Y.Select(_ => floor)], curve.Y, colour.Faded(0.3)),
                new LineMark(curve.X, curve.Y, pen with { Width = 1 }),
            ],
            _ => [new LineMark(curve.X, curve.Y, pen)],
        };
    }

    private static LegendEntry Entry(Curve curve) => curve.Style switch
    {
        CurveStyle.Points => new(curve.Label!, ColourOf(curve), Swatch.Dot),
        CurveStyle.Area => new(curve.Label!, ColourOf(curve).Faded(0.5), Swatch.Block),
        CurveStyle.Dashed => new(curve.Label!, ColourOf(curve), Swatch.Dashes),
        _ => new(curve.Label!, ColourOf(curve), Swatch.Line),
    };

    private static Colour ColourOf(Curve curve) => curve.Colour switch
    {
        null => Palette.Ink,
        Curve.Faint => Palette.Faint,
        int number => Palette.OfLine(number),
    };

    private static Chart OfHeatMap(HeatMapPicture picture)
    {
        var (x, y) = (CellAxis(picture.X, picture.Columns), CellAxis(picture.Y, picture.Rows));
        var values = picture.Values.Cast<double>();
        if (!values.Any(double.IsFinite))
        {
            return new Chart(picture.Name, picture.Title, x, y, [new Panel([]) { Note = Nothing }]) { IsMap = true };
        }

        var bar = ColourScale.Fit(new Axis(picture.ValueLabel), values);
        var colours = new Colour?[picture.Rows.Length, picture.Columns.Length];
        for (var row = 0; row < picture.Rows.Length; row++)
        {
            for (var column = 0; column < picture.Columns.Length; column++)
            {
                colours[row, column] = bar.Of(picture.Values[row, column]);
            }
        }

        var tiles = new TilesMark(TilesMark.Edges(picture.Columns, x.IsLog), TilesMark.Edges(picture.Rows, y.IsLog), colours);
        return new Chart(picture.Name, picture.Title, x, y, [new Panel([tiles])]) { IsMap = true, ColourBar = bar };
    }

    private static Axis CellAxis(PictureAxis axis, double[] centres) =>
        ToAxis(axis) with { IsWhole = centres.All(double.IsInteger) };

    private static Axis ToAxis(PictureAxis axis) =>
        new(axis.Label) { IsLog = axis.IsLog, Minimum = axis.Minimum, Maximum = axis.Maximum };
}
