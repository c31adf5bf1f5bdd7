namespace EcoSweep.Files;

internal enum TableFormat
{
    Csv,
    Parquet,
}

/// <summary>The name of everything that ecosweep puts into a results folder. Names have / on every platform.</summary>
internal static class FileNames
{
    public const string Journal = "campaign.db";
    public const string StorePointer = "store.json";
    public const string Access = "access.json";
    public const string Logs = "logs";
    public const string Lock = ".lock";
    public const string Progress = ".progress";
    public const string WriteRecord = ".written";

    public const string Runs = "runs";
    public const string Species = "species";
    public const string States = "states";
    public const string Stages = "stages";
    public const string Peaks = "peaks";
    public const string Summary = "summary";
    public const string Timings = "timings";
    public const string Contrasts = "contrasts";
    public const string Sensitivity = "sensitivity";
    public const string Provenance = "provenance.json";
    public const string PartialMarker = "PARTIAL.txt";

    public const string Report = "report.html";
    public const string Figures = "figures";

    public const string Inspections = "inspect";
    public const string InspectionPage = "index.html";
    public const string Trajectory = "trajectory.csv";

    public static IReadOnlyList<string> TableStems { get; } =
        [Runs, Species, States, Stages, Peaks, Summary, Timings, Contrasts, Sensitivity];

    public static IReadOnlyList<string> AllTables { get; } = [.. Enum.GetValues<TableFormat>().SelectMany(Tables)];

    /// <summary>Whether two names mean one file, on this platform's usual file systems.</summary>
    public static StringComparer Comparer { get; } =
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS() ? StringComparer.OrdinalIgnoreCase : StringComparer.Ordinal;

    public static string Table(string stem, TableFormat format) => stem + (format == TableFormat.Csv ? ".csv" : ".parquet");

    public static IEnumerable<string> Tables(TableFormat format) => TableStems.Select(stem => Table(stem, format));
}
