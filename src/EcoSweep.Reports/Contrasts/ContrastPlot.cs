using EcoSweep.Campaigns.Presentation;
using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Data;
using EcoSweep.Reports.Drawing;
using EcoSweep.Reports.Figures;

namespace EcoSweep.Reports.Contrasts;

/// <summary>Each cell's mean difference in its confidence interval, about a line at zero.</summary>
internal sealed class ContrastPlot(Mapping mapping, Contrast contrast) : Plot(mapping)
{
    private const string Difference = "\0difference";
    private const double Significant = 0.05;
    private const int MostCells = 2000;

    private readonly Dodge _dodge = new(mapping);

    public override Axis XAxis => IsContinuous(X) ? base.XAxis : CategoryAxis(X);

    public override Legend Legend => ColourLegend(
        Swatch.Dot, new LegendEntry("Holm p < 0.05", Palette.Ink, Swatch.Dot),
        new LegendEntry("otherwise", Palette.Ink, Swatch.Ring));

    public override string Explanation =>
        "Points are mean differences between paired replicates, and bars are 95% confidence intervals. "
        + "Filled points have a signed-rank p-value below 0.05 after Holm's correction.";

    /// <summary>Over two ranges it is a map of the means. Null when the cells are too many to tell apart in one figure.</summary>
    public static Chart? Chart(string name, Contrast contrast)
    {
        var label = $"{contrast.Measure.Label}, difference";
        var frame = contrast.Cells.With(new Variable(Difference, label, row => contrast.Differences[row].Mean));
        var request = Arrangement.Complete(new FigureRequest(name, [Difference]) { Title = contrast.Title }, frame);
        if (frame.Count == 0 || Caption.Pooled(request, frame).Count > 0)
        {
            return null;
        }

        if (request.Colour == Difference)
        {
            var map = FigureBuilder.Build(request, frame);
            return map with { Caption = WithWarning("Each tile is the mean difference between paired replicates.") };
        }

        var x = request.X is null ? FigureBuilder.Everything : frame[request.X];
        var colour = request.Colour is null || request.Colour == request.X ? null : frame[request.Colour];
        var plot = new ContrastPlot(
            new Mapping(frame, x, frame[Difference], colour) { IsXLog = IsContinuous(x) && x.IsGeometric }, contrast);
        var facets = new Facets(frame, [.. request.Facets.Select(facet => frame[facet])]);
        return frame.Count > MostCells
            ? null
            : FigureBuilder.Assemble(name, contrast.Title, plot, facets) with { Caption = WithWarning(plot.Explanation) };

        string WithWarning(string caption) => $"{caption} {contrast.Warning}".TrimEnd();
    }

    public override IEnumerable<Mark> Marks(int[] rows)
    {
        yield return new RuleMark(0, new Pen(Palette.Muted, IsDashed: true));
        foreach (var row in rows.Where(CanShow))
        {
            var (difference, colour) = (contrast.Differences[row], ColourOf(ColourLevel(row)));
            var x = IsContinuous(X) ? X.Number(row) : _dodge.Centre(X.Level(row), ColourLevel(row));
            yield return new SpanMark(x, difference.Low, difference.High, new Pen(colour, 1.5));
            yield return new PointsMark([x], [difference.Mean], colour, 3.8);
            if (!(contrast.HolmP[row] < Significant))
            {
                yield return new PointsMark([x], [difference.Mean], Palette.Paper, 2.4);
            }
        }
    }

    /// <summary>A few levels are set out as categories, where the bars of different colours can stand side by side.</summary>
    private static bool IsContinuous(Variable x) => x is { IsRange: true, LevelCount: > 12 };
}
