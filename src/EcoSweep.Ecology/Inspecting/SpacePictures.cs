using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Inspecting;

/// <summary>Maps of a variable whose members lie in a row or on a grid.</summary>
internal static class SpacePictures
{
    /// <summary>No picture has room for more along one side.</summary>
    public const int MostMembers = 400;

    private const int Times = 200;

    /// <summary>The positions of some members at even distances, from 0.</summary>
    public static int[] Thinned(int count) =>
        [.. Enumerable.Range(0, count).Where(at => at % (((count - 1) / MostMembers) + 1) == 0)];

    /// <summary>A variable with two indices, at one time.</summary>
    public static Picture Map(StateValues state, string label)
    {
        var width = state.Members[1].Count;
        var (rows, columns) = (Thinned(state.Members[0].Count), Thinned(width));
        var values = Fill(rows.Length, columns.Length, (row, column) => state.Values[(rows[row] * width) + columns[column]]);
        return new HeatMapPicture(
            $"{state.Variable}-map", $"{label} at the end", new(state.Sets[1]), new(state.Sets[0]),
            Numbered(columns), Numbered(rows), values, label);
    }

    /// <summary>Position against time, with each member's course joined by straight lines.</summary>
    /// <param name="trajectory">The run's.</param>
    /// <param name="at">The variable's place among its columns.</param>
    /// <param name="column">The variable.</param>
    /// <param name="set">The name of the set, and of each member in the trajectory.</param>
    /// <param name="isTimeLog">Whether the times are spaced by ratios.</param>
    /// <returns>Null if no time has passed.</returns>
    public static Picture? OverTime(
        Trajectory trajectory, int at, Column column, (string Name, string[] Members) set, bool isTimeLog)
    {
        var courses = trajectory.Rows.Where(row => row.Time > 0 || !isTimeLog).ToLookup(row => row.Species);
        var positions = Thinned(set.Members.Length);
        TrajectoryRow[][] rows = [.. positions.Select(position => courses[set.Members[position]].ToArray())];
        if (rows[0] is not [{ Time: var first }, .., { Time: var last }] || last <= first)
        {
            return null;
        }

        double[] times =
        [
            .. from share in Enumerable.Range(0, Times).Select(step => step / (Times - 1.0))
               select isTimeLog ? first * Elementary.Power(last / first, share) : first + (share * (last - first)),
        ];
        var values = Fill(rows.Length, Times, (row, time) => ValueAt(rows[row], at, times[time], trajectory.Skips));
        return new HeatMapPicture(
            $"{column.Name}-in-space-and-time", $"{column.Label} over time{trajectory.SkipNote}",
            new("Time", isTimeLog), new(set.Name), times, Numbered(positions), values, column.Name);
    }

    private static double ValueAt(TrajectoryRow[] course, int at, double time, IReadOnlyList<double> skips)
    {
        var next = Array.FindIndex(course, 1, row => row.Time >= time);
        var (before, after) = next < 0 ? (course[^1], course[^1]) : (course[next - 1], course[next]);
        var share = after.Time > before.Time ? (time - before.Time) / (after.Time - before.Time) : 1;
        return skips.Contains(before.Time) ? double.NaN : Blend(before.Values[at], after.Values[at], share);
    }

    private static double[] Numbered(int[] positions) => Array.ConvertAll(positions, position => position + 1.0);

    private static double[,] Fill(int rows, int columns, Func<int, int, double> valueAt)
    {
        var values = new double[rows, columns];
        for (var row = 0; row < rows; row++)
        {
            for (var column = 0; column < columns; column++)
            {
                values[row, column] = valueAt(row, column);
            }
        }

        return values;
    }
}
