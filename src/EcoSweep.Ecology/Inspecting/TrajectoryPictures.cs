namespace EcoSweep.Ecology.Inspecting;

/// <summary>Each column of a trajectory over log time, with survivors in colour; and for a cycle, its last period.</summary>
internal static class TrajectoryPictures
{
    private const int MostLabels = 6;
    private const double Rarest = 1e-12;

    /// <param name="trajectory">The course of the run.</param>
    /// <param name="outcome">Its end.</param>
    /// <param name="columns">The trajectory's first columns. The first of them is a density.</param>
    public static IEnumerable<Picture> Draw(Trajectory trajectory, Outcome outcome, IReadOnlyList<Column> columns)
    {
        var rows = trajectory.Rows.Where(row => row.Time > 0).ToArray();
        if (rows.Length == 0)
        {
            yield break;
        }

        var period = outcome.Measures.GetValueOrDefault(CommunityMeasures.Period.Name, double.NaN);
        foreach (var (at, column) in columns.Index())
        {
            var y = new PictureAxis(column.Label, Minimum: at == 0 ? 0 : null);
            yield return new CurvePicture(
                $"{column.Name}-over-time",
                $"{column.Label} over time{trajectory.SkipNote}",
                new("Time", IsLog: true),
                y,
                Curves(trajectory, rows, at, outcome, 0));
            if (at == 0)
            {
                // Only a log scale shows when a species was lost, and which came back from rarity.
                var floor = Math.Max(
                    rows.Select(row => row.Values[0]).Where(density => density > 0).DefaultIfEmpty(1).Min(),
                    Rarest);
                yield return new CurvePicture(
                    $"log-{column.Name}-over-time",
                    $"{column.Label} over time, on a log scale{trajectory.SkipNote}",
                    new("Time", IsLog: true),
                    new(column.Label, IsLog: true, Minimum: floor / 2),
                    Curves(trajectory, rows, at, outcome, 0));
            }

            if (period > 0)
            {
                var start = outcome.Time - period;
                var lastPeriod = Curves(trajectory, rows.Where(row => row.Time >= start), at, outcome, start);
                yield return new CurvePicture(
                    $"{column.Name}-over-cycle",
                    $"{column.Label} over the last period",
                    new("Time into the period"),
                    y,
                    lastPeriod);
            }
        }
    }

    private static Curve[] Curves(
        Trajectory trajectory, IEnumerable<TrajectoryRow> rows, int column, Outcome outcome, double origin)
    {
        var survivors = outcome.Survivors.Select(survivor => survivor.Name).ToList();
        return
        [
            .. rows.GroupBy(row => row.Species)
                .Select(species => trajectory.CurveThrough(species, column, origin) with
                {
                    Colour = survivors.Contains(species.Key) ? survivors.IndexOf(species.Key) : Curve.Faint,
                    Label = survivors.Contains(species.Key) && survivors.Count <= MostLabels ? $"Species {species.Key}" : null,
                }),
        ];
    }
}
