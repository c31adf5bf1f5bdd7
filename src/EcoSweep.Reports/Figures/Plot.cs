using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Data;
using EcoSweep.Reports.Drawing;
using MathNet.Numerics.Statistics;

namespace EcoSweep.Reports.Figures;

/// <summary>What a figure shows, once its names have been looked up.</summary>
internal sealed record Mapping(Frame Frame, Variable X, Variable Y, Variable? Colour)
{
    public AnalyticCurve? Curve { get; init; }

    /// <summary>For y or, on a map, for the colour.</summary>
    public bool IsLog { get; init; }

    public bool IsXLog { get; init; }

    public bool IsXFree { get; init; }

    public bool IsYFree { get; init; }
}

/// <summary>One way to turn the rows of a panel into marks.</summary>
internal abstract class Plot(Mapping mapping)
{
    /// <summary>More points than this add bytes to a figure, and nothing to the eye.</summary>
    protected const int MostPoints = 5000;

    private readonly Variable _status = mapping.Frame.Status;

    public virtual Axis XAxis => NumericAxis(X, Mapping.IsXLog);

    public virtual Axis YAxis => NumericAxis(Y, Mapping.IsLog);

    /// <summary>The variable whose absence leaves a panel empty.</summary>
    public virtual Variable Measure => Y;

    public abstract Legend Legend { get; }

    public virtual ColourScale? ColourBar => null;

    public virtual bool IsMap => false;

    /// <summary>A sentence on what the marks stand for.</summary>
    public abstract string Explanation { get; }

    protected Mapping Mapping { get; } = mapping;

    protected Variable X => Mapping.X;

    protected Variable Y => Mapping.Y;

    protected int ColourCount => Math.Max(1, Mapping.Colour?.LevelCount ?? 0);

    /// <summary>Whether the row has all that is needed to draw it.</summary>
    public virtual bool CanShow(int row) => double.IsFinite(X.At(row)) && ColourLevel(row) >= 0
        && double.IsFinite(Y.At(row)) && !(Mapping.IsLog && Y.Number(row) <= 0) && !(Mapping.IsXLog && X.Number(row) <= 0);

    /// <summary>How many results a row stands for, and how many of those are drawn.</summary>
    public (long All, long Shown) CountOf(int row) => Measure.PoolAt?.Invoke(row) is { } pool
        ? (pool.Values.Count, CanShow(row) ? ShownOf(pool).Count : 0)
        : (1, CanShow(row) ? 1 : 0);

    /// <summary>The rows are all those of one panel, of which at least one can be shown.</summary>
    public abstract IEnumerable<Mark> Marks(int[] rows);

    protected static Axis NumericAxis(Variable variable, bool isLog) =>
        new(variable.Label)
        {
            IsLog = isLog,
            IsWhole = variable.IsWhole,
            Minimum = variable.Limits?.Minimum,
            Maximum = variable.Limits?.Maximum,
        };

    protected static Axis CategoryAxis(Variable variable) =>
        new(variable.Label) { Categories = [.. Enumerable.Range(0, variable.LevelCount).Select(variable.Display)] };

    /// <summary>
    /// A share of each series' rows, with its first and last. Unsettled runs are a series of their own, so that a rare one is not
    /// lost.
    /// </summary>
    protected IEnumerable<int> Thinned(IEnumerable<int> rows, double share) => share >= 1
        ? rows
        : rows.GroupBy(row => (ColourLevel(row), IsUnsettled(row))).SelectMany(series => Sample([.. series], share));

    protected RunningStatistics ShownOf(Pool pool) => Mapping.IsLog ? pool.Logarithms : pool.Values;

    protected int ColourLevel(int row) => Mapping.Colour is { Levels: not null } colour ? colour.Level(row) : 0;

    /// <summary>Many amounts or times run along a scale, whereas names and numbered members must be told apart.</summary>
    protected Colour ColourOf(int level) => Palette.Level(
        level, ColourCount, isOrdered: Mapping.Colour is { DesignNumbers: not null } or { Name: StateFactors.Time });

    protected bool IsFinished(int row) => _status.Level(row) >= 0;

    protected bool IsUnsettled(int row) => Mapping.Frame.IsUnsettled(row);

    protected Legend ColourLegend(Swatch swatch, params IEnumerable<LegendEntry> others)
    {
        if (Mapping.Colour is not { Levels: not null } colour || colour == X)
        {
            return new Legend("", [.. others]);
        }

        var levels = Enumerable.Range(0, colour.LevelCount);
        return new Legend(colour.Label, [.. levels.Select(Entry), .. others]);

        LegendEntry Entry(int level) => new(colour.Display(level), ColourOf(level), swatch);
    }

    protected IEnumerable<LegendEntry> UnsettledEntry() => Mapping.Frame.Rows.Any(row => IsUnsettled(row) && CanShow(row))
        ? [new LegendEntry("unsettled run", Palette.Ink, Swatch.Cross)]
        : [];

    /// <summary>Dots for settled runs, and crosses for the others.</summary>
    protected IEnumerable<Mark> Points(IEnumerable<int> rows, Func<int, double> x, Colour colour, double radius) =>
        rows.GroupBy(IsUnsettled).OrderBy(group => group.Key).Select(group => group.Key
            ? new PointsMark(
                [.. group.Select(x)], [.. group.Select(Y.Number)], colour.Towards(Palette.Ink, 0.35), radius + 0.4, Symbol.Cross)
            : new PointsMark([.. group.Select(x)], [.. group.Select(Y.Number)], colour, radius));

    /// <summary>
    /// One row from each of equal stretches, taken at random: a fixed stride would fall in step with a factor, and show one
    /// level.
    /// </summary>
    private static int[] Sample(int[] rows, double share)
    {
        var stretches = (int)Math.Ceiling(rows.Length * share) - 2;
        var inner = rows.Length - 2;
        if (stretches >= inner)
        {
            return rows;
        }

        var chance = new Random(rows[0]);
        var drawn = Enumerable.Range(0, Math.Max(0, stretches)).Select(at => rows[chance.Next(Start(at), Start(at + 1))]);
        return [rows[0], .. drawn, .. rows[1..].TakeLast(1)];

        int Start(int stretch) => 1 + (int)((long)stretch * inner / stretches);
    }
}
