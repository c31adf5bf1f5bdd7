namespace EcoSweep.Files;

/// <summary>
/// Finds ecosweep's files in a folder that has no record: one from release 0.1.0, or a copy without its hidden files. A file
/// must have both our content and a name that we would have given it, so a user's copy of a figure is not taken for ours.
/// </summary>
internal sealed class UnlistedFiles(ResultsFolder folder, IDesignFiles design, IFolderHistory? history)
{
    /// <summary>The subject of a file whose design is unknown. It is no design's, so the file counts as stale.</summary>
    private const string NoDesign = "";

    private IReadOnlyList<IDesignFiles> EarlierDesigns => field ??= history?.Designs() ?? [];

    private string LatestDesign => EarlierDesigns.Count > 0 ? EarlierDesigns[0].Hash : NoDesign;

    private string ProvenancePath => folder.PathOf(FileNames.Provenance);

    private bool HasOurProvenance => FirstReleaseFormats.VersionInProvenance(ProvenancePath) is not null;

    /// <summary>Elsewhere, even a file that looks like ours is a copy that the user has put there.</summary>
    private bool IsResultsFolder => folder.HasJournal || HasOurProvenance;

    public List<WrittenFile> FindAll() => IsResultsFolder ? [.. FindTables(), .. FindReport(), .. FindInspections()] : [];

    /// <summary>Whether 0.1.0 has written here since the record was begun, as a run that outlasts an upgrade does.</summary>
    public bool HasTablesOfFirstRelease(WriteRecord record) =>
        ContentHash.OfFile(ProvenancePath) is { } hash
        && !record.Lists(FileNames.Provenance, hash)
        && FirstReleaseFormats.VersionInProvenance(ProvenancePath) == FirstReleaseFormats.Version;

    public List<WrittenFile> FindTables()
    {
        var hasAny = FileNames.AllTables.Any(name => File.Exists(folder.PathOf(name)));
        var exactHashes = hasAny ? history?.TableHashes() : null;
        if (exactHashes is null && !HasOurProvenance)
        {
            return [];
        }

        List<string> names =
        [
            .. FileNames.TableStems.Where(IsOurCsv).Select(stem => FileNames.Table(stem, TableFormat.Csv)),
            .. FileNames.Tables(TableFormat.Parquet).Where(name => FirstReleaseFormats.IsParquetTable(folder.PathOf(name))),
        ];
        if (FirstReleaseFormats.IsPartialMarker(folder.PathOf(FileNames.PartialMarker)))
        {
            names.Add(FileNames.PartialMarker);
        }

        if (HasOurProvenance)
        {
            names.Add(FileNames.Provenance);
        }

        return [.. names.Select(name => Listed(name, LatestDesign))];

        bool IsOurCsv(string stem)
        {
            var name = FileNames.Table(stem, TableFormat.Csv);
            return exactHashes?.GetValueOrDefault(name) is { } hash
                ? hash == ContentHash.OfFile(folder.PathOf(name))
                : FirstReleaseFormats.IsCsvTable(folder.PathOf(name), stem);
        }
    }

    private IEnumerable<WrittenFile> FindReport()
    {
        var page = FirstReleaseFormats.ReadPage(folder.PathOf(FileNames.Report));
        var reported = page is null ? null : EarlierDesigns.FirstOrDefault(one => one.IsSubjectOf(page));
        var subject = reported?.Hash ?? NoDesign;
        if (page is not null)
        {
            yield return Listed(FileNames.Report, subject);
        }

        foreach (var name in FilesIn(FileNames.Figures))
        {
            var figure = Path.GetFileNameWithoutExtension(name);
            if (page is not null && Links(page, name))
            {
                if (IsAsShownIn(page, name, link: name))
                {
                    yield return Listed(name, subject);
                }
            }
            else if (IsFigure(name) && EarlierDesigns.Append(design).Any(one => one.MayDraw(figure)))
            {
                yield return Listed(name, NoDesign);
            }
        }
    }

    private IEnumerable<WrittenFile> FindInspections()
    {
        var parent = new DirectoryInfo(folder.PathOf(FileNames.Inspections));
        var runs = parent.Exists ? parent.GetDirectories().Select(directory => directory.Name).ToHashSet() : [];
        if (runs.Count == 0)
        {
            return [];
        }

        return EarlierDesigns.Append(design)
            .SelectMany(one => one.IdentifyRuns(runs))
            .DistinctBy(run => run.Key)
            .SelectMany(run => FindInspection($"{FileNames.Inspections}/{run.Key}").Select(name => Listed(name, run.Value)));
    }

    private IEnumerable<string> FindInspection(string directory)
    {
        if (FirstReleaseFormats.ReadPage(folder.PathOf($"{directory}/{FileNames.InspectionPage}")) is not { } page)
        {
            return [];
        }

        return FilesIn(directory).Where(name => Path.GetFileName(name) switch
        {
            FileNames.InspectionPage => true,
            FileNames.Trajectory => FirstReleaseFormats.IsTrajectory(folder.PathOf(name)),
            var link => Links(page, link) && IsAsShownIn(page, name, link),
        });
    }

    private static bool Links(string page, string link) => page.Contains($"href=\"{link}\"", StringComparison.Ordinal);

    /// <summary>A page holds the very text of each SVG, unless it was too large, so an edited one shows.</summary>
    private bool IsAsShownIn(string page, string name, string link)
    {
        var isEmbedded = name.EndsWith(".svg", StringComparison.Ordinal)
            && !page.Contains($"Open it as <a href=\"{link}\"", StringComparison.Ordinal);
        return IsFigure(name) && (!isEmbedded || page.Contains(File.ReadAllText(folder.PathOf(name)), StringComparison.Ordinal));
    }

    private bool IsFigure(string name) => Path.GetExtension(name) switch
    {
        ".svg" => FirstReleaseFormats.IsSvg(folder.PathOf(name)),
        ".png" => FirstReleaseFormats.IsPng(folder.PathOf(name)),
        _ => false,
    };

    private IEnumerable<string> FilesIn(string directory) => Directory.Exists(folder.PathOf(directory))
        ? Directory.GetFiles(folder.PathOf(directory)).Select(path => $"{directory}/{Path.GetFileName(path)}")
            .Where(name => FileGroup.Of(name) is not null)
        : [];

    private WrittenFile Listed(string name, string subject) => new(name, ContentHash.OfFile(folder.PathOf(name))!, subject);
}
