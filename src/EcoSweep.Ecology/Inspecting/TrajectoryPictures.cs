namespace EcoSweep.Ecology.Inspecting;

/// <summary>A column of a trajectory over time, with survivors in colour; and for a cycle, its last period.</summary>
/// <param name="trajectory">The course of the run.</param>
/// <param name="outcome">Its end.</param>
/// <param name="survivors">The species to draw in colour.</param>
internal sealed class TrajectoryPictures(Trajectory trajectory, Outcome outcome, List<string> survivors)
{
    private const int MostLabels = 6;
    private const int MostMarkedEvents = 100;
    private const double Rarest = 1e-12;

    public bool IsTimeLog { get; init; } = true;

    /// <summary>What stands before a name in the legend.</summary>
    public string LabelPrefix { get; init; } = "Species ";

    /// <summary>The columns are the trajectory's first ones. The first of them is a density.</summary>
    public static IEnumerable<Picture> Draw(Trajectory trajectory, Outcome outcome, IReadOnlyList<Column> columns)
    {
        var pictures = new TrajectoryPictures(trajectory, outcome, [.. outcome.Survivors.Select(survivor => survivor.Name)]);
        return columns.SelectMany((column, at) => pictures.Draw(at, column, isDensity: at == 0));
    }

    public IEnumerable<Picture> Draw(int at, Column column, bool isDensity)
    {
        var rows = trajectory.Rows.Where(row => row.Time > 0 || !IsTimeLog).ToArray();
        if (rows.Length == 0)
        {
            yield break;
        }

        var stages = trajectory.StageNames;
        PictureAxis x = stages is []
            ? new("Time", IsTimeLog)
            : new(StagesLabel(stages), Minimum: 0.5, Maximum: stages.Count + 0.5);
        var y = new PictureAxis(column.Label, Minimum: isDensity ? 0 : null);
        var title = $"{column.Label} over time";
        var note = trajectory.SkipNote + (trajectory.Events.Count > MostMarkedEvents ? " (too many events to mark)" : "");
        var (lowest, highest) = (rows.Min(row => row.Values[at]), rows.Max(row => row.Values[at]));
        var curves = Curves(rows, at, 0);
        yield return new CurvePicture(
            $"{column.Name}-over-time", title + note, x, y, [.. curves, .. Marks(y.Minimum ?? lowest, highest)]);
        if (isDensity)
        {
            // Only a log scale shows when a species was lost, and which came back from rarity.
            var least = rows.Select(row => row.Values[at]).Where(density => density > 0).DefaultIfEmpty(1).Min();
            var bottom = Math.Max(least, Rarest) / 2;
            yield return new CurvePicture(
                $"log-{column.Name}-over-time",
                $"{title}, on a log scale{note}",
                x,
                new(column.Label, IsLog: true, Minimum: bottom),
                [.. curves, .. Marks(bottom, Math.Max(bottom, highest))]);
        }

        var start = outcome.Time - outcome.Measures.GetValueOrDefault(CommunityMeasures.Period.Name, double.NaN);
        if (start < outcome.Time && stages is [])
        {
            yield return new CurvePicture(
                $"{column.Name}-over-cycle",
                $"{column.Label} over the last period",
                new("Time into the period"),
                y,
                Curves(rows.Where(row => row.Time >= start), at, start));
        }
    }

    /// <summary>As in "Stage, each over its own time (1 whole, 2-11 without)".</summary>
    private static string StagesLabel(IReadOnlyList<string> stages)
    {
        var groups = stages.Index().GroupBy(stage => stage.Item, stage => stage.Index + 1).ToList();
        var named = groups.Take(MostLabels)
            .Select(group => $"{group.First()}{(group.Count() > 1 ? $"-{group.Last()}" : "")} {group.Key}");
        return $"Stage, each over its own time ({string.Join(", ", named)}{(groups.Count > MostLabels ? ", ..." : "")})";
    }

    /// <summary>One curve of upright lines, unless there are too many.</summary>
    private static Curve[] Uprights(IReadOnlyList<double> times, double bottom, double top, string label, CurveStyle style)
    {
        double[] x = [.. times.SelectMany(time => new[] { time, time, double.NaN })];
        double[] y = [.. times.SelectMany(_ => new[] { bottom, top, double.NaN })];
        return times.Count is > 0 and <= MostMarkedEvents ? [new(x, y, style) { Colour = Curve.Faint, Label = label }] : [];
    }

    private Curve[] Marks(double bottom, double top) =>
    [
        .. Uprights(trajectory.Events, bottom, top, "Event", CurveStyle.Dashed),
        .. Uprights([.. trajectory.StageNames.Skip(1).Select((_, at) => at + 1.5)], bottom, top, "Next stage", CurveStyle.Line),
    ];

    private Curve[] Curves(IEnumerable<TrajectoryRow> rows, int column, double origin) =>
    [
        .. rows.GroupBy(row => row.Species).Select(species => trajectory.CurveThrough(species, column, origin) with
        {
            Colour = survivors.Contains(species.Key) ? survivors.IndexOf(species.Key) : Curve.Faint,
            Label = survivors.Contains(species.Key) && survivors.Count <= MostLabels ? LabelPrefix + species.Key : null,
        }),
    ];
}
