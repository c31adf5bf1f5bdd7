using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Input;
using EcoSweep.Campaigns.Sections;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Campaigns.Tables;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Reading;

/// <summary>Reads [tables], and the files that it names.</summary>
internal sealed class TablesReader
{
    public const string RunsKey = "runs";
    private const string SpeciesKey = "species";

    private readonly TomlTable? _section;
    private readonly NamedFile? _runsFile;
    private readonly SettingReader _settings;
    private readonly Mistakes _mistakes;

    /// <summary>The sets of model files, but for species, which has the same table as in the built-in models.</summary>
    private readonly List<string> _otherSets;

    public TablesReader(TomlTable? section, NamedFile? runsFile, SettingReader settings, Mistakes mistakes)
    {
        _section = section;
        _runsFile = runsFile;
        _settings = settings;
        _mistakes = mistakes;
        var sets = settings.Catalogue.SelectMany(model => model.Parameters).Where(parameter => parameter.IsSet);
        _otherSets = [.. sets.Select(set => set.Name).Except([SpeciesKey])];
        _section?.AllowOnly([RunsKey, SpeciesKey, .. _otherSets], mistakes);
    }

    /// <summary>Where the runs table is named, if it is.</summary>
    public Place? RunsPlace => _section?[RunsKey]?.Place;

    /// <summary>Null if the section names none, or it cannot be read.</summary>
    public static NamedFile? ReadFile(TomlTable? section, string role, CampaignFolder folder, Mistakes mistakes) =>
        section?.Text(role, mistakes) is { } written ? folder.Read(role, written, Limits.TableBytes, section[role]!.Place) : null;

    /// <summary>Null if there is none, or it cannot be read. The settings are all that may name a model.</summary>
    public RunsTable? ReadRuns(IEnumerable<Setting> elsewhere) =>
        RunsPlace is not null && ToSheet(_runsFile, RunsKey, RunsTable.Names(_settings)) is { } sheet
            ? RunsTable.Read(sheet, _section?[SpeciesKey] is not null, elsewhere, _settings, _mistakes)
            : null;

    /// <summary>Null if there is none, or it cannot be read. The settings are all that may name a model.</summary>
    public CommunityTable? ReadSpecies(IEnumerable<Setting> elsewhere) => ReadMembers(SpeciesKey, _settings.ModelsIn(elsewhere));

    /// <summary>
    /// The tables of the other sets, each as its set's value. The settings are all that the campaign makes elsewhere.
    /// </summary>
    public List<Setting> ReadOtherSets(IReadOnlyList<Setting> elsewhere)
    {
        List<Setting> tables = [];
        foreach (var set in _otherSets)
        {
            var table = ReadMembers(set, _settings.ModelsIn(elsewhere));
            if (table is { HasRuns: true })
            {
                _mistakes.Add(
                    table.Header, $"Only the species table can differ by run. Remove the run column from that of {set}.");
            }

            if (table is not { Communities: [{ Species: var members }, ..] })
            {
                continue;
            }

            foreach (var other in elsewhere.Where(other => other.Name == set && other.Value != (Value)members.Names.Count))
            {
                _mistakes.Add(other.Place, $"{set} is {other.Value}, but its table has {members.Names.Count}. Keep one.");
            }

            tables.Add(new(set, new Value.Members(members), _section![set]!.Place));
        }

        return tables;
    }

    private CommunityTable? ReadMembers(string set, IReadOnlyList<Model> models)
    {
        if (_section?[set] is null)
        {
            return null;
        }

        var sheet =
            ToSheet(ReadFile(_section, set, _settings.Folder, _mistakes), set, CommunityTable.Names(set, _settings.Catalogue));
        return sheet is null ? null : new CommunityReader(sheet, set, models, _mistakes).Read();
    }

    private Sheet? ToSheet(NamedFile? file, string role, IReadOnlyList<string> names)
    {
        var sheet = file is null ? null : new SheetReader(file.Path, role, names, _mistakes).Read(file.Bytes);
        _settings.HasDropped |= sheet is null;
        return sheet;
    }
}
