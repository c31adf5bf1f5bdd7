using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Text;
using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Drawing;
using EcoSweep.Reports.Statistics;

namespace EcoSweep.Reports.Sampled;

/// <summary>The indices of one measure as pairs of bars, with a panel for each combination of the factors.</summary>
internal static class SensitivityChart
{
    private const double BarWidth = 0.36;

    public static bool HasIndices(Sensitivity found) => !double.IsNaN(found.Indices[0].Total.Value);

    public static Chart Of(string name, Design design, List<Sensitivity> all)
    {
        var shown = all.Take(FigureCheck.MostPanels).ToList();
        var x = new Axis("Parameter") { Categories = [.. design.Sample!.Parameters.Select(each => each.Name)] };
        return new(name, all[0].Measure.Label, x, new("Share of the variance"), shown.ConvertAll(PanelOf))
        {
            Columns = (int)Math.Ceiling(Math.Sqrt(shown.Count)),
            Legend = new(
                "Index",
                [new("First order", Palette.Distinct(0), Swatch.Block), new("Total", Palette.Distinct(1), Swatch.Block)]),
            Caption = "Bars are Sobol's indices, and lines are their 95% bootstrap intervals."
                + (shown.Count < all.Count ? $" These are the first {shown.Count} of {Numbers.Grouped(all.Count)} panels." : ""),
        };

        Panel PanelOf(Sensitivity found) => new(HasIndices(found) ? [.. found.Indices.SelectMany(Bars)] : [])
        {
            Heading = string.Join(", ", design.ChosenFactors.Zip(
                design.Levels(found.Cell), (factor, level) => $"{factor.Name} = {factor.Levels[level].ShortLabel}")),
            Note = HasIndices(found) ? ""
                : found.Points < Sensitivity.LeastShare * design.Sample.Count ? "Too few values"
                : "It does not vary",
        };
    }

    private static IEnumerable<Mark> Bars(SobolIndices indices, int place) =>
        [.. Bar(indices.FirstOrder, place - BarWidth, Palette.Distinct(0)), .. Bar(indices.Total, place, Palette.Distinct(1))];

    private static Mark[] Bar(Share index, double left, Colour colour) =>
    [
        new BarMark(left, left + BarWidth, 0, index.Value, colour),
        new SpanMark(left + (BarWidth / 2), index.Lower, index.Upper, new Pen(Palette.Ink)),
    ];
}
