using EcoSweep.Campaigns.Columns;
using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Data;
using EcoSweep.Reports.Drawing;

namespace EcoSweep.Reports.Figures;

/// <summary>Two factors as a plane of tiles, coloured by a measure's mean or by the commonest outcome.</summary>
internal sealed class MapPlot : Plot
{
    /// <summary>A plane with more tiles than this for each cell of the design is better drawn as points.</summary>
    private const int SparsestPlane = 10;

    private static readonly int[] StatusColours = [0, 5, 1, 3, 4];

    private readonly SortedSet<int> _outcomes = [];
    private readonly bool _isCapped;
    private bool _isPooled;

    public MapPlot(Mapping mapping, IEnumerable<int[]> panels)
        : base(mapping)
    {
        if (Measure.Levels is null)
        {
            double[] means = [.. panels.SelectMany(Tiles).Select(Mean).Order()];
            // A few tiles beside a pole would leave all the others one colour.
            var bulk = means[(means.Length / 50)..^(means.Length / 50)];
            _isCapped = !mapping.IsLog && Measure.Limits is null && bulk is [var low, .., var high] && high > low
                && high - low < (means[^1] - means[0]) / 4;
            var axis = NumericAxis(Measure, mapping.IsLog) with { IsWhole = false };
            ColourBar = ColourScale.Fit(
                _isCapped ? axis with { Label = $"{axis.Label} (capped)" } : axis, _isCapped ? bulk : means);
        }
    }

    public override Axis XAxis => X.IsRange ? NumericAxis(X, Mapping.IsXLog) : CategoryAxis(X);

    public override Axis YAxis => Y.IsRange ? NumericAxis(Y, Y.IsGeometric) : CategoryAxis(Y);

    public override Variable Measure => Mapping.Colour!;

    public override bool IsMap => true;

    public override ColourScale? ColourBar { get; }

    public override Legend Legend => OutcomeLegend(Measure, _outcomes);

    public override string Explanation =>
        $"Each tile is {(!_isPooled ? "one result" : $"the {(ColourBar is null ? "commonest" : "mean")} of its results")}; "
        + $"{(ColourBar is null ? "white" : "grey")} has none."
        + (_isCapped ? " The highest and lowest 2% take the colours of the bar's ends." : "");

    private TileAxis SharedColumns => field ??= new(Mapping.Frame, X, XAxis, Mapping.Frame.Rows);

    private TileAxis SharedLines => field ??= new(Mapping.Frame, Y, YAxis, Mapping.Frame.Rows);

    /// <summary>
    /// Whether the rows fill enough of the plane. Points sampled at random have as many levels as rows, and do not.
    /// </summary>
    public static bool Suits(Frame frame, Variable x, Variable y) => x.LevelNumbers is null || y.LevelNumbers is null
        || (long)x.LevelCount * y.LevelCount <= SparsestPlane * (long)frame.CountGroups([x, y]);

    /// <summary>False is a background for true. Settled runs are blue, and the others warm.</summary>
    public static Colour OutcomeColour(Variable measure, int outcome) => measure switch
    {
        { Levels: ["false", "true"] or ["no", "yes"] } => outcome == 0 ? Palette.Faint : Palette.Distinct(0),
        { Name: ColumnNames.Status } => Palette.Distinct(StatusColours[outcome]),
        _ => Palette.Level(outcome, measure.LevelCount, isOrdered: false),
    };

    public static Legend OutcomeLegend(Variable measure, IEnumerable<int> outcomes) => new(
        measure.Label,
        [.. outcomes.Select(index => new LegendEntry(measure.Display(index), OutcomeColour(measure, index), Swatch.Block))]);

    public override bool CanShow(int row) => double.IsFinite(X.At(row) + Y.At(row) + Measure.At(row))
        && !(Mapping.IsLog && Measure.Levels is null && Measure.At(row) <= 0);

    public override IEnumerable<Mark> Marks(int[] rows)
    {
        var columns = Mapping.IsXFree ? new TileAxis(Mapping.Frame, X, XAxis, rows) : SharedColumns;
        var lines = Mapping.IsYFree ? new TileAxis(Mapping.Frame, Y, YAxis, rows) : SharedLines;
        var colours = new Colour?[lines.Count, columns.Count];
        foreach (var tile in Tiles(rows))
        {
            _isPooled |= tile.Skip(1).Any();
            if (columns.TileOf(tile.Key.Column) is >= 0 and var column && lines.TileOf(tile.Key.Row) is >= 0 and var line)
            {
                colours[line, column] = ColourBar is { } bar ? bar.Of(Mean(tile)) : OutcomeColour(Measure, Commonest(tile));
            }
        }

        if (columns.Count * lines.Count == 0)
        {
            return [];
        }

        // White is too like the middle of the blue and red scale to stand for no value.
        var tiles = new TilesMark(columns.Edges, lines.Edges, colours);
        return ColourBar is null
            ? [tiles]
            : [new BarMark(tiles.Xs.Min(), tiles.Xs.Max(), tiles.Ys.Min(), tiles.Ys.Max(), Palette.Faint), tiles];
    }

    private IEnumerable<IGrouping<(int Column, int Row), int>> Tiles(int[] rows) =>
        rows.Where(CanShow).GroupBy(row => (X.Level(row), Y.Level(row)));

    private double Mean(IEnumerable<int> tile) => tile.Average(Measure.At);

    private int Commonest(IEnumerable<int> tile)
    {
        var outcome = tile.CountBy(Measure.Level).MaxBy(count => count.Value).Key;
        _outcomes.Add(outcome);
        return outcome;
    }
}
