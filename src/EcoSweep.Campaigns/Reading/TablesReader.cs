using System.Security.Cryptography;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Input;
using EcoSweep.Campaigns.Sections;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Campaigns.Toml;

namespace EcoSweep.Campaigns.Reading;

/// <summary>Reads [tables], and the files that it names.</summary>
internal sealed class TablesReader
{
    private const string RunsKey = "runs";
    private const string SpeciesKey = "species";

    private readonly TomlTable? _section;
    private readonly SettingReader _settings;
    private readonly Mistakes _mistakes;
    private readonly List<InputTable> _inputs = [];
    private readonly List<string> _paths = [];

    public TablesReader(TomlTable document, SettingReader settings, Mistakes mistakes)
    {
        (_section, _settings, _mistakes) = (document.Table("tables", mistakes), settings, mistakes);
        _section?.AllowOnly([RunsKey, SpeciesKey], mistakes);
    }

    public IReadOnlyList<InputTable> Inputs => _inputs;

    /// <summary>Where those tables were found.</summary>
    public IReadOnlyList<string> Paths => _paths;

    /// <summary>Where the runs table is named, if it is.</summary>
    public Place? RunsPlace => _section?[RunsKey]?.Place;

    /// <summary>Null if there is none, or it cannot be read. The settings are all that may name a model.</summary>
    public RunsTable? ReadRuns(IEnumerable<Setting> elsewhere) =>
        RunsPlace is not null && ReadSheet(RunsKey, RunsTable.Names(_settings)) is { } sheet
            ? RunsTable.Read(sheet, _section?[SpeciesKey] is not null, elsewhere, _settings, _mistakes)
            : null;

    /// <summary>Null if there is none, or it cannot be read. The settings are all that may name a model.</summary>
    public CommunityTable? ReadSpecies(IEnumerable<Setting> elsewhere) =>
        _section?[SpeciesKey] is not null && ReadSheet(SpeciesKey, CommunityTable.Names(_settings.Catalogue)) is { } sheet
            ? CommunityTable.Read(sheet, _settings.ModelsIn(elsewhere), _mistakes)
            : null;

    private Sheet? ReadSheet(string role, IReadOnlyList<string> names)
    {
        if (_section?.Text(role, _mistakes) is not { } written)
        {
            return null;
        }

        // A campaign that was written on Windows also runs elsewhere.
        var place = _section[role]!.Place;
        var path = Path.Combine(Path.GetDirectoryName(place.File) ?? "", written.Replace('\\', '/'));
        if (InputFile.ReadBytes(path, Limits.TableBytes, place, _mistakes) is { } bytes
            && new SheetReader(path, role, names, _mistakes).Read(bytes) is { } sheet)
        {
            _inputs.Add(new InputTable(role, written, Convert.ToHexStringLower(SHA256.HashData(bytes))));
            _paths.Add(path);
            return sheet;
        }

        _settings.HasDropped = true;
        return null;
    }
}
