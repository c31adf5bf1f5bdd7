using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Columns;

/// <summary>The headers of the result tables, which no factor or label may take.</summary>
internal static class ColumnNames
{
    public const string Run = "run";
    public const string Replicate = "replicate";
    public const string Status = "status";
    public const string Time = "time";
    public const string Message = "message";
    public const string Species = "species";
    public const string Variable = "variable";
    public const string Value = "value";
    public const string Runs = "runs";
    public const string Pending = "n_pending";
    public const string Confirmed = "confirmed";

    /// <summary>The columns that summary.csv gains with <c>verify</c>.</summary>
    public static IReadOnlyList<string> CheckCounts { get; } = ["n_confirmed", "n_unconfirmed"];

    public static string CountOf(RunStatus status) => "n_" + status.Name();

    /// <summary>A measure's columns in summary.csv: its n, then a count for each category or else its statistics.</summary>
    public static IEnumerable<string> Summarising(ResultColumn measure) =>
        (measure.Kind == ColumnKind.Category ? measure.Categories : ["mean", "sd", "median", "q1", "q3"])
        .Prepend("n")
        .Select(suffix => $"{measure.Name}_{suffix}");

    /// <summary>Every column that stands beside the factors, in runs.csv or in summary.csv.</summary>
    public static HashSet<string> Reserved(IReadOnlyList<ResultColumn> measures, bool hasChecks) =>
    [
        Run, Replicate, Status, Time, Message, Runs, Pending,
        .. hasChecks ? CheckCounts.Append(Confirmed) : [],
        .. Enum.GetValues<RunStatus>().Select(CountOf),
        .. measures.Select(measure => measure.Name),
        .. measures.SelectMany(Summarising),
    ];
}
