using System.Globalization;
using EcoSweep.Campaigns.Text;
using EcoSweep.Cli.Terminal;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Cli.Watching;

/// <summary>Progress in words, as a bar and as a table.</summary>
internal static class ProgressText
{
    private const int WidestBar = 40;
    private const int FailuresShown = 5;

    public static string Line(Progress progress) => Joined(Pace(progress), Link(progress), Counts(progress));

    public static string[] Bar(Progress progress, int width)
    {
        // The room for the text is fixed, so that the bar keeps its length as the numbers change.
        var finished = progress with { Checks = progress.Checks with { Done = progress.Checks.Total } };
        var length = Math.Clamp(width - 50 - (2 * $"{progress.Total:N0}".Length) - Checks(finished).Length, 8, WidestBar);
        var filled = (int)(length * Share(progress));
        var details = Joined(Link(progress), Counts(progress));
        return [$"{new string('█', filled)}{new string('░', length - filled)} {Pace(progress)}", details];
    }

    /// <summary>Counts by status, as the rows of a table.</summary>
    public static IEnumerable<string> StatusTable(IReadOnlyList<long> byStatus, long total) => Table(
        [
            .. Enum.GetValues<RunStatus>().Select(status => (Name: status.Name(), Count: byStatus[(int)status]))
                .Append((Name: "to do", Count: total - byStatus.Sum()))
                .Where(row => row.Count > 0)
                .Select(row => new[] { row.Name, $"{row.Count:N0}", $"{100.0 * row.Count / total:0.0}%" })
                .Prepend(["status", "runs", "share"]),
        ],
        textColumns: 1);

    public static IEnumerable<string> NodeTable(Progress progress) => progress.Nodes.Count == 0 ? [] : Table(
        [
            ["node", "state", "workers", "done", "runs/s"],
            .. progress.Nodes.Select(node =>
                new[] { node.Name, node.ShownState, $"{node.Workers}", $"{node.Done:N0}", Rate(node.RunsPerSecond) }),
        ],
        textColumns: 2);

    public static IEnumerable<string> Failures(Progress progress) =>
        progress.RecentFailures.TakeLast(FailuresShown).Select(failure => $"  failed: {failure.Run}: {failure.Message}");

    public static string Pace(Progress progress) =>
        $"{progress.Done:N0}/{progress.Total:N0} runs{Checks(progress)} ({Math.Floor(100 * Share(progress))}%)"
        + (progress.RunsPerSecond > 0 ? $", {Rate(progress.RunsPerSecond)} runs/s" : "")
        + (progress.TimeLeft is { } left && !progress.IsAllComputed ? $", {Durations.Spell(left)} left" : "");

    /// <summary>Empty unless some node waits for the network.</summary>
    public static string Link(Progress progress) =>
        progress.LinkLimit is { } bytesPerSecond ? $"limited by the network, at {Numbers.BitRate(bytesPerSecond)}" : "";

    private static string Joined(params string[] parts) => string.Join("; ", parts.Where(part => part != ""));

    private static double Share(Progress progress) =>
        progress.Total == 0 ? 1 : (double)progress.DoneWithChecks / progress.TotalWithChecks;

    private static string Checks(Progress progress) =>
        progress.Checks.Total == 0 ? "" : $", {progress.Checks.Done:N0}/{progress.Checks.Total:N0} checks";

    private static string Counts(Progress progress) => string.Join(", ", Enum.GetValues<RunStatus>()
        .Where(status => progress.ByStatus[(int)status] > 0)
        .Select(status => $"{status.Name()} {progress.ByStatus[(int)status]:N0}"));

    private static string Rate(double perSecond) =>
        perSecond.ToString(perSecond switch { >= 100 or 0 => "N0", >= 1 => "0.0", _ => "0.0###" }, CultureInfo.InvariantCulture);

    /// <summary>Text columns come first and are set left; numbers are set right.</summary>
    private static IEnumerable<string> Table(string[][] rows, int textColumns)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        return rows.Select(row => "  " + string.Join("  ", row.Select((text, column) =>
            column < textColumns ? text.PadRight(widths[column]) : text.PadLeft(widths[column]))));
    }
}
