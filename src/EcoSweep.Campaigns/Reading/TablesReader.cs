using System.Security.Cryptography;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sheets;

namespace EcoSweep.Campaigns.Reading;

/// <summary>Reads [tables], and the files that it names.</summary>
internal sealed class TablesReader
{
    private const string RunsKey = "runs";
    private const string SpeciesKey = "species";

    private readonly TomlTable? section;
    private readonly SettingReader settings;
    private readonly Mistakes mistakes;
    private readonly List<InputTable> inputs = [];

    public TablesReader(TomlTable document, SettingReader settings, Mistakes mistakes)
    {
        (section, this.settings, this.mistakes) = (document.Table("tables", mistakes), settings, mistakes);
        section?.AllowOnly([RunsKey, SpeciesKey], mistakes);
    }

    public IReadOnlyList<InputTable> Inputs => inputs;

    /// <summary>Where the runs table is named, if it is.</summary>
    public Place? RunsPlace => section?[RunsKey]?.Place;

    /// <summary>Null if there is none, or it cannot be read. The settings are all that may name a model.</summary>
    public RunsTable? ReadRuns(IEnumerable<Setting> elsewhere) =>
        RunsPlace is not null && ReadSheet(RunsKey, RunsTable.Names(settings)) is { } sheet
            ? RunsTable.Read(sheet, section?[SpeciesKey] is not null, elsewhere, settings, mistakes)
            : null;

    /// <summary>Null if there is none, or it cannot be read. The settings are all that may name a model.</summary>
    public CommunityTable? ReadSpecies(IEnumerable<Setting> elsewhere) =>
        section?[SpeciesKey] is not null && ReadSheet(SpeciesKey, CommunityTable.Names(settings.Catalogue)) is { } sheet
            ? CommunityTable.Read(sheet, settings.ModelsIn(elsewhere), mistakes)
            : null;

    private Sheet? ReadSheet(string role, IReadOnlyList<string> names)
    {
        if (section?.Text(role, mistakes) is not { } written)
        {
            return null;
        }

        // A campaign that was written on Windows also runs elsewhere.
        var place = section[role]!.Place;
        var path = Path.Combine(Path.GetDirectoryName(place.File) ?? "", written.Replace('\\', '/'));
        if (InputFile.ReadBytes(path, Limits.TableBytes, place, mistakes) is { } bytes
            && new SheetReader(path, role, names, mistakes).Read(bytes) is { } sheet)
        {
            inputs.Add(new InputTable(role, written, Convert.ToHexStringLower(SHA256.HashData(bytes))));
            return sheet;
        }

        settings.HasDropped = true;
        return null;
    }
}
