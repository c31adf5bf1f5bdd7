using EcoSweep.Reports.Drawing;

namespace EcoSweep.Reports.Charts;

/// <summary>Decides where everything goes. The canvas grows around the measured text, so that none is cut off.</summary>
internal sealed class ChartLayout
{
    public const double Margin = 12;
    public const double TitleSize = 15;
    public const double LabelSize = 13;
    public const double StripSize = 11.5;

    private const double Gap = 10;

    /// <summary>On paper. The numbers on an axis then have 7 points, and its label 8.5, as journals ask.</summary>
    private const double MillimetresPerPixel = 0.23;

    private const double SmallestPanel = 48;

    private readonly double _panelWidth;
    private readonly double _panelHeight;
    private readonly double _columnStep;
    private readonly double _rowStep;

    private ChartLayout(Chart chart, (double Width, double Height) panelSize)
    {
        Chart = chart;
        var (columns, rows) = (chart.Columns, RowsOf(chart));
        (_panelWidth, _panelHeight) = panelSize;
        XLabels = Share(
            columns, panel => panel?.OwnX ?? chart.X, Column, mark => mark.Xs, scale => AxisLabels.Below(scale, _panelWidth));
        YLabels = Share(rows, _ => chart.Y, Row, mark => mark.Ys, scale => AxisLabels.Beside(scale, _panelHeight));

        StripHeight = StripDepth(chart.Panels.Select(panel => StripLines(panel.Heading, _panelWidth)));
        SideStripWidth = StripDepth(chart.Panels.Select(panel => StripLines(panel.SideHeading, _panelHeight)));
        var (depth, overhang) =
            (XLabels.Max(labels => labels.Depth), Math.Ceiling(XLabels.Max(labels => labels.Overhang(_panelWidth))));
        HasStripsOnEveryRow = chart.Panels.Skip(columns).Any(panel => panel.Heading.Length > 0);
        _columnStep = _panelWidth + Math.Max(Gap, (2 * overhang) + 6);
        _rowStep = _panelHeight + Gap + 5 + (HasStripsOnEveryRow ? StripHeight : 0);
        var (gridWidth, gridHeight) = (((columns - 1) * _columnStep) + _panelWidth, ((rows - 1) * _rowStep) + _panelHeight);

        XTitle = Lettering.Wrap(chart.X.Label, LabelSize, gridWidth, 3);
        YTitle = Lettering.Wrap(chart.Y.Label, LabelSize, gridHeight, 3);
        var left = Math.Ceiling(Margin + (YTitle.Count * Lettering.LineHeight(LabelSize)) + 6
            + Math.Max(overhang, YLabels.Max(labels => labels.Widest) + AxisLabels.Offset));
        Key = new KeyLayout(chart, gridHeight);
        KeyLeft = left + gridWidth + Math.Max(SideStripWidth, overhang) + (Key.Width > 0 ? 16 : 0);
        var width = Math.Ceiling(KeyLeft + Key.Width + Margin);

        Title = Lettering.Wrap(chart.Title, TitleSize, width - left - Margin, 3);
        Grid = new Area(left, Margin + (Title.Count * Lettering.LineHeight(TitleSize)) + 8 + StripHeight, gridWidth, gridHeight);
        XTitleTop = Grid.Bottom + depth + 6;
        var bottom = Math.Max(XTitleTop + (XTitle.Count * Lettering.LineHeight(LabelSize)), Grid.Top + Key.Height);
        Sheet = new(width, Math.Ceiling(bottom + Margin));
    }

    public Chart Chart { get; }

    public Sheet Sheet { get; private set; }

    /// <summary>Whether the lettering had to shrink to fit the size that was asked for.</summary>
    public bool IsReduced => Sheet.Millimetres?.Width / Sheet.Width < 0.99 * MillimetresPerPixel;

    /// <summary>All the panels together, without their outer strips.</summary>
    public Area Grid { get; }

    /// <summary>One for each column of panels.</summary>
    public IReadOnlyList<AxisLabels> XLabels { get; }

    /// <summary>One for each row of panels.</summary>
    public IReadOnlyList<AxisLabels> YLabels { get; }

    public IReadOnlyList<string> Title { get; }

    public IReadOnlyList<string> XTitle { get; }

    public IReadOnlyList<string> YTitle { get; }

    public double XTitleTop { get; }

    public double StripHeight { get; }

    public double SideStripWidth { get; }

    public KeyLayout Key { get; }

    public double KeyLeft { get; }

    private bool HasStripsOnEveryRow { get; }

    public static ChartLayout Of(Chart chart)
    {
        if (chart.Size is not var (width, height))
        {
            return new(chart, UsualPanelSize(chart));
        }

        for (var scale = MillimetresPerPixel; ; scale /= 1.1)
        {
            if (Fill(chart, new(width / scale, height / scale, chart.Size)) is { } layout)
            {
                return layout;
            }
        }
    }

    public static List<string> StripLines(string heading, double length) => Lettering.Wrap(heading, StripSize, length - 8, 3);

    public int Column(int panel) => panel % Chart.Columns;

    public int Row(int panel) => panel / Chart.Columns;

    public Viewport View(int panel) => new(
        new Area(Grid.Left + (Column(panel) * _columnStep), Grid.Top + (Row(panel) * _rowStep), _panelWidth, _panelHeight),
        XLabels[Column(panel)].Scale,
        YLabels[Row(panel)].Scale);

    private static int RowsOf(Chart chart) => (chart.Panels.Count + chart.Columns - 1) / chart.Columns;

    /// <summary>Shrinks the panels until the text around them fits too. Null if they would become too small.</summary>
    private static ChartLayout? Fill(Chart chart, Sheet sheet)
    {
        var (width, height) = (Math.Floor(sheet.Width / chart.Columns), Math.Floor(sheet.Height / RowsOf(chart)));
        while (Math.Min(width, height) >= SmallestPanel)
        {
            var layout = new ChartLayout(chart, (width, height));
            var (tooWide, tooHigh) = (layout.Sheet.Width - sheet.Width, layout.Sheet.Height - sheet.Height);
            if (tooWide <= 0 && tooHigh <= 0)
            {
                layout.Sheet = sheet;
                return layout;
            }

            width -= Math.Ceiling(Math.Max(tooWide, 0) / chart.Columns);
            height -= Math.Ceiling(Math.Max(tooHigh, 0) / RowsOf(chart));
        }

        return null;
    }

    private static (double Width, double Height) UsualPanelSize(Chart chart)
    {
        var rows = RowsOf(chart);
        if (chart.IsMap)
        {
            var side = Math.Max(chart.Columns, rows) switch { 1 => 400, 2 => 290, 3 => 220, 4 => 175, _ => 140 };
            return (side, side);
        }

        var usual = chart.Columns switch { 1 => 520, 2 => 330, 3 => 235, 4 => 180, _ => 140 };
        var wanted = chart.X.Categories?.Count * chart.X.CategoryRoom ?? usual;
        var width = Math.Round(Math.Clamp(wanted, Math.Min(usual, 300), Math.Max(usual, 900.0 / chart.Columns)));
        return (width, Math.Min(rows switch { 1 => 320, 2 => 210, 3 => 165, _ => 135 }, Math.Round(width * 1.15)));
    }

    private static double StripDepth(IEnumerable<List<string>> strips) =>
        strips.Max(lines => lines.Count) is > 0 and var count ? (count * Lettering.LineHeight(StripSize)) + 7 : 0;

    /// <summary>One axis for all the panels or, when it is free, one for each of the groups.</summary>
    private AxisLabels[] Share(
        int groups, Func<Panel?, Axis> axisOf, Func<int, int> groupOf, Func<Mark, IEnumerable<double>> values,
        Func<Scale, AxisLabels> label)
    {
        AxisLabels Fit(IEnumerable<Panel> panels)
        {
            var axis = axisOf(panels.FirstOrDefault());
            Mark[] marks = [.. panels.SelectMany(panel => panel.Marks)];
            var scale = Scale.Fit(axis, marks.SelectMany(values), marks.Any(mark => mark is TilesMark) ? 0 : 0.04);
            // Numbers on an axis without data would be made up.
            return axis.Categories is null && !marks.SelectMany(values).Any(axis.CanShow)
                ? new AxisLabels(scale, [])
                : label(scale);
        }

        return axisOf(null).IsFree
            ? [.. Enumerable.Range(0, groups).Select(group => Fit(Chart.Panels.Where((_, index) => groupOf(index) == group)))]
            : [.. Enumerable.Repeat(Fit(Chart.Panels), groups)];
    }
}
