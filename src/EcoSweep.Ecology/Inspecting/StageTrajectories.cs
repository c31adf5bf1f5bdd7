namespace EcoSweep.Ecology.Inspecting;

/// <summary>The courses of a run's stages, in the order written. Each has its own clock.</summary>
internal sealed class StageTrajectories
{
    private readonly SortedDictionary<int, (StageOutcome? Stage, Trajectory Course)> _all = [];

    /// <param name="place">Among all the stages.</param>
    /// <param name="stage">Null for the model as it is written.</param>
    /// <param name="course">What the stage did.</param>
    /// <param name="keepsOnlyEnds">Whether the times between its first and its last are left out.</param>
    public void Add(int place, StageOutcome? stage, Trajectory course, bool keepsOnlyEnds)
    {
        var rows = course.Rows.Where(row => !keepsOnlyEnds || row.Time == 0 || row.Time == course.Rows[^1].Time);
        _all[place] = (stage, course with { Rows = [.. rows.Select(row => row with { Stage = stage })] });
    }

    public Trajectory Joined(IReadOnlyList<string> columns) =>
        new(columns, [.. _all.Values.SelectMany(each => each.Course.Rows)]);

    /// <summary>For pictures. Each stage gets the same width, since one may take a million times as long as another.</summary>
    public Trajectory SideBySide(IReadOnlyList<string> columns)
    {
        var courses = _all.Values.Select(each => each.Course).Index().ToList();
        var rows = courses.SelectMany(each => each.Item.Rows, (each, row) => row with { Time = Place(each, row.Time) });
        return new(columns, [.. rows])
        {
            Skips = [.. courses.SelectMany(each => each.Item.Skips, Place)],
            Events = [.. courses.SelectMany(each => each.Item.Events, Place)],
            StageNames = [.. _all.Values.Select(each => each.Stage?.Name ?? "as written")],
        };

        static double Place((int Index, Trajectory Course) stage, double time) =>
            stage.Index + 0.5 + (time > 0 ? time / stage.Course.Rows[^1].Time : 0);
    }
}
