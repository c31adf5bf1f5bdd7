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

        var x = new PictureAxis("Time", IsTimeLog);
        var y = new PictureAxis(column.Label, Minimum: isDensity ? 0 : null);
        var title = $"{column.Label} over time";
        var note = trajectory.SkipNote + (trajectory.Events.Count > MostMarkedEvents ? " (too many events to mark)" : "");
        var (lowest, highest) = (rows.Min(row => row.Values[at]), rows.Max(row => row.Values[at]));
        var curves = Curves(rows, at, 0);
        yield return new CurvePicture(
            $"{column.Name}-over-time", title + note, x, y, [.. curves, .. EventMarks(y.Minimum ?? lowest, highest)]);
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
                [.. curves, .. EventMarks(bottom, Math.Max(bottom, highest))]);
        }

        var start = outcome.Time - outcome.Measures.GetValueOrDefault(CommunityMeasures.Period.Name, double.NaN);
        if (start < outcome.Time)
        {
            yield return new CurvePicture(
                $"{column.Name}-over-cycle",
                $"{column.Label} over the last period",
                new("Time into the period"),
                y,
                Curves(rows.Where(row => row.Time >= start), at, start));
        }
    }

    /// <summary>One curve of upright lines.</summary>
    private Curve[] EventMarks(double bottom, double top)
    {
        double[] times = [.. trajectory.Events.SelectMany(time => new[] { time, time, double.NaN })];
        double[] heights = [.. trajectory.Events.SelectMany(_ => new[] { bottom, top, double.NaN })];
        return trajectory.Events.Count is > 0 and <= MostMarkedEvents
            ? [new(times, heights, CurveStyle.Dashed) { Colour = Curve.Faint, Label = "Event" }]
            : [];
    }

    private Curve[] Curves(IEnumerable<TrajectoryRow> rows, int column, double origin) =>
    [
        .. rows.GroupBy(row => row.Species).Select(species => trajectory.CurveThrough(species, column, origin) with
        {
            Colour = survivors.Contains(species.Key) ? survivors.IndexOf(species.Key) : Curve.Faint,
            Label = survivors.Contains(species.Key) && survivors.Count <= MostLabels ? LabelPrefix + species.Key : null,
        }),
    ];
}
