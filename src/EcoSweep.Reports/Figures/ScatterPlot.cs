using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Data;
using EcoSweep.Reports.Drawing;

namespace EcoSweep.Reports.Figures;

/// <summary>A point for each row, on a stem if asked. A numeric measure as the colour gets a colour bar.</summary>
internal sealed class ScatterPlot : Plot
{
    private const int Shades = 32;

    /// <summary>A bifurcation diagram shows chaos as a dense band.</summary>
    private const int MostPeaks = 40_000;

    /// <summary>A trend joins the means of so many classes of x, each with at least so many results.</summary>
    private const int Classes = 10, LeastInClass = 5;

    private readonly bool _hasPeaks;
    private readonly bool _hasStems;
    private readonly bool _hasFactorsOnAxes;
    private readonly int _count;

    public ScatterPlot(Mapping mapping, bool hasStems = false)
        : base(mapping)
    {
        (_hasStems, _hasFactorsOnAxes) = (hasStems, Y.IsFactor);
        _hasPeaks = mapping.Frame.View is { HasPeaks: true };
        _count = mapping.Frame.Rows.Count(CanShow);
        if (mapping.Colour is { Levels: null } measure)
        {
            var isLog = _hasFactorsOnAxes ? mapping.IsLog : measure.IsGeometric;
            ColourBar = ColourScale.Fit(NumericAxis(measure, isLog), mapping.Frame.Rows.Select(measure.At));
        }
    }

    public override Axis XAxis => X.IsNumeric ? base.XAxis : CategoryAxis(X);

    public override Axis YAxis => _hasFactorsOnAxes ? NumericAxis(Y, Y.IsGeometric) : base.YAxis;

    public override Variable Measure => _hasFactorsOnAxes ? Mapping.Colour! : Y;

    public override Legend Legend => ColourLegend(Swatch.Dot, _hasPeaks ? [] : UnsettledEntry());

    public override ColourScale? ColourBar { get; }

    public override string Explanation =>
        (_count > Limit ? "Points are an even sample of each series." : $"Points are {(_hasPeaks ? "peaks" : "single results")}.")
        + (HasTrends ? $" Lines join the {(Mapping.IsLog ? "geometric " : "")}means of {Classes} classes along x." : "");

    private bool HasTrends => X.IsSampled && !Y.IsSampled && Mapping.Colour is null or { IsFactor: true }
        && _count >= Classes * LeastInClass;

    private int Limit => _hasPeaks ? MostPeaks : MostPoints;

    public override bool CanShow(int row) => _hasFactorsOnAxes
        ? double.IsFinite(X.At(row) + Y.At(row) + Measure.At(row)) && !(Mapping.IsLog && Measure.At(row) <= 0)
        : base.CanShow(row) && double.IsFinite(Mapping.Colour?.At(row) ?? 0);

    public override IEnumerable<Mark> Marks(int[] rows)
    {
        int[] shown = [.. Thinned(rows.Where(CanShow), (double)Limit / _count)];
        var smallest = _hasPeaks ? 0.8 : 1.6;
        var (radius, opacity) = shown.Length switch { < 100 => (3.0, 1), < 1000 => (2.2, 0.7), _ => (smallest, 0.6) };
        foreach (var group in shown.GroupBy(PointColour))
        {
            var stems = group.Where(_ => _hasStems)
                .Select(row => new SpanMark(X.Number(row), 0, Y.Number(row), new Pen(group.Key)));
            var colour = group.Key.Faded(opacity);
            var points = _hasPeaks
                ? [new PointsMark([.. group.Select(X.Number)], [.. group.Select(Y.Number)], colour, radius)]
                : Points(group, X.Number, colour, radius);
            foreach (var mark in stems.Concat(points))
            {
                yield return mark;
            }
        }

        foreach (var series in rows.Where(row => HasTrends && CanShow(row)).GroupBy(ColourLevel))
        {
            yield return Trend([.. series.OrderBy(X.At)], ColourOf(series.Key).Towards(Palette.Ink, 0.45));
        }
    }

    private static double Mean(IEnumerable<double> values, bool isLog) =>
        isLog ? Math.Exp(values.Average(Math.Log)) : values.Average();

    private LineMark Trend(int[] sorted, Colour colour)
    {
        var classes = sorted.Index().GroupBy(row => (long)row.Index * Classes / sorted.Length, row => row.Item).ToArray();
        return new(
            Array.ConvertAll(classes, rows => Mean(rows.Select(X.At), Mapping.IsXLog)),
            Array.ConvertAll(classes, rows => Mean(rows.Select(Y.At), Mapping.IsLog)),
            new Pen(colour, 2));
    }

    private Colour PointColour(int row) => ColourBar is { } bar
        ? bar.AtShare(Math.Round(bar.Scale.Share(Mapping.Colour!.At(row)) * Shades) / Shades)
        : ColourOf(ColourLevel(row));
}
