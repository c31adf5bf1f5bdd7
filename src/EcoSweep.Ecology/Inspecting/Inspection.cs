namespace EcoSweep.Ecology.Inspecting;

/// <summary>One run up close: its outcome, its course, and the pictures that suit its model.</summary>
internal sealed record Inspection(Outcome Outcome, Trajectory Trajectory, IReadOnlyList<Picture> Pictures);

/// <summary>A long table: time, species, then <paramref name="Columns"/>. Empty for a model without time.</summary>
internal sealed record Trajectory(IReadOnlyList<string> Columns, IReadOnlyList<TrajectoryRow> Rows)
{
    /// <summary>The times after which the solver skipped rounds of an oscillation, which have no rows.</summary>
    public IReadOnlyList<double> Skips { get; init; } = [];

    /// <summary>The times at which events happened. Each has the rows before them, and then those after.</summary>
    public IReadOnlyList<double> Events { get; init; } = [];

    /// <summary>In a picture of stages side by side, the name of each. Stage number n lies between n - 0.5 and n + 0.5.</summary>
    public IReadOnlyList<string> StageNames { get; init; } = [];

    /// <summary>For the title of a picture of the whole course.</summary>
    public string SkipNote => Skips.Count > 0 ? " (blank where rounds were skipped)" : "";

    /// <summary>A curve through one species' rows, which breaks off where rounds were skipped.</summary>
    public Curve CurveThrough(IEnumerable<TrajectoryRow> rows, int column, double origin = 0)
    {
        List<(double X, double Y)> points = [];
        var last = double.PositiveInfinity;
        foreach (var row in rows)
        {
            if (Skips.Any(skip => skip >= last && skip < row.Time))
            {
                points.Add((double.NaN, double.NaN));
            }

            points.Add((row.Time - origin, row.Values[column]));
            last = row.Time;
        }

        return new([.. points.Select(point => point.X)], [.. points.Select(point => point.Y)]);
    }
}

internal sealed record TrajectoryRow(double Time, string Species, double[] Values)
{
    /// <summary>The stage whose clock shows that time.</summary>
    public StageOutcome? Stage { get; init; }
}
