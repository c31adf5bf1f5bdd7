namespace EcoSweep.Files;

/// <summary>Files that one command writes together, and that the next such command replaces as a whole.</summary>
/// <param name="Kind">Which command writes them.</param>
/// <param name="Run">For an inspection, the name of its run's folder.</param>
internal sealed record FileGroup(FileGroupKind Kind, string Run = "")
{
    public static FileGroup Tables { get; } = new(FileGroupKind.Tables);

    public static FileGroup Report { get; } = new(FileGroupKind.Report);

    public static FileGroup Inspection(string run) => new(FileGroupKind.Inspection, run);

    /// <summary>Null for a name that ecosweep never gives, such as one that leads out of the folder.</summary>
    public static FileGroup? Of(string name) => name.Split('/') switch
    {
        var parts when parts.Any(part => part is "" or "." or ".." || part.AsSpan().ContainsAny('\\', ':', '\0')) => null,
        [FileNames.Provenance or FileNames.PartialMarker] => Tables,
        [_] when FileNames.AllTables.Contains(name) => Tables,
        [FileNames.Report] or [FileNames.Figures, _] => Report,
        [FileNames.Inspections, var run, _] => Inspection(run),
        _ => null,
    };
}

internal enum FileGroupKind
{
    Tables,
    Report,
    Inspection,
}
