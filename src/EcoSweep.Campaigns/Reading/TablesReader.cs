using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sections;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Campaigns.Tables;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Reading;

/// <summary>Reads [tables], and the files that it names.</summary>
internal sealed class TablesReader
{
    private const string RunsKey = TableSource.RunsKey;
    private const string SpeciesKey = "species";

    private readonly TomlTable? _section;
    private readonly TableSource? _runs;
    private readonly SettingReader _settings;
    private readonly Mistakes _mistakes;

    /// <summary>The sets of model files, but for species, which has the same table as in the built-in models.</summary>
    private readonly List<string> _otherSets;

    public TablesReader(TomlTable? section, TableSource? runs, SettingReader settings, Mistakes mistakes)
    {
        _section = section;
        _runs = runs;
        _settings = settings;
        _mistakes = mistakes;
        var sets = settings.Catalogue.SelectMany(model => model.Parameters).Where(parameter => parameter.IsSet);
        _otherSets = [.. sets.Select(set => set.Name).Except([SpeciesKey])];
        CheckKeys([RunsKey, SpeciesKey, .. _otherSets.Union([GoingOn.Key])]);
    }

    /// <summary>Where the runs table is named, if it is.</summary>
    public Place? RunsPlace => _section?[RunsKey]?.Place;

    /// <summary>The entry of the results to go on from. A set of that name keeps its table.</summary>
    public TomlNode? States => _otherSets.Contains(GoingOn.Key) ? null : _section?[GoingOn.Key];

    /// <summary>What <see cref="ReadOtherSets"/> has read, by set.</summary>
    public Dictionary<string, Community> OtherSets { get; } = [];

    /// <summary>Null if there is none, or it cannot be read. The settings are all that may name a model.</summary>
    public RunsTable? ReadRuns(IEnumerable<Setting> elsewhere)
    {
        var names = RunsTable.Names(_settings);
        return RunsPlace is not null && ToSheet(_runs, names, names) is { } sheet
            ? RunsTable.Read(sheet, _runs!.TextColumns, _section?[SpeciesKey] is not null, elsewhere, _settings, _mistakes)
            : null;
    }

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

            if (table is not { Communities: [{ Species: var members } community, ..] })
            {
                continue;
            }

            foreach (var other in elsewhere.Where(other => other.Name == set && other.Value != (Value)members.Names.Count))
            {
                _mistakes.Add(other.Place, $"{set} is {other.Value}, but its table has {members.Names.Count}. Keep one.");
            }

            OtherSets[set] = community;
            tables.Add(new(set, new Value.Members(members), _section![set]!.Place));
        }

        return tables;
    }

    private void CheckKeys(string[] keys)
    {
        foreach (var (key, place, _) in (_section?.Entries ?? []).Where(entry => !keys.Contains(entry.Key)))
        {
            if (CampaignKeys.AboveSections.Concat(CampaignKeys.SettingsAtTop).Contains(key))
            {
                _mistakes.Add(place, CampaignKeys.BelongsAtTop(key));
            }
            else
            {
                var advice = key is "columns" or "trait"
                    ? $" It goes inside a table's entry: species = {{ file = \"...\", {key} = ... }}."
                    : "";
                _mistakes.Unknown(place, "key", key, keys, advice);
            }
        }
    }

    private CommunityTable? ReadMembers(string set, IReadOnlyList<Model> models)
    {
        if (_section?[set] is null)
        {
            return null;
        }

        var source = TableSource.Read(_section, set, _settings.Folder, _mistakes);
        var sheet = ToSheet(source, CommunityTable.Names(set, _settings.Catalogue), CommunityTable.Names(set, models));
        var table = sheet is null || IsMisusedResult(sheet, source!, models)
            ? null
            : new CommunityReader(sheet, source!, models, _mistakes).Read();
        _settings.HasDropped |= table is null;
        return table;
    }

    /// <summary>A model file's species.csv has only the survivors. Where it can be read all the same, that gets a note.</summary>
    private bool IsMisusedResult(Sheet sheet, TableSource source, IReadOnlyList<Model> models)
    {
        var isResult = sheet.IndexOf(ColumnNames.Run) >= 0 && sheet.IndexOf(ColumnNames.Variable) >= 0;
        if (!isResult || models.All(model => model.Equations is null))
        {
            return false;
        }

        var trial = new Mistakes();
        var copy = sheet with { Rows = [.. sheet.Rows.Select(row => row.Copy())] };
        var canBeRead = source.Role == SpeciesKey && models.Any(model => model.FindParameter(SpeciesKey) is not null)
            && new CommunityReader(copy, source, models, trial).Read() is not null && trial.Count == 0;
        if (canBeRead)
        {
            _mistakes.Note(sheet.File, $"The set species has only the members that are listed here. {GoingOn.Advice}");
        }
        else
        {
            _mistakes.Add(sheet.PlaceOf(sheet.Header), $"This is no table of members. {GoingOn.Advice}");
        }

        return !canBeRead;
    }

    /// <summary>Headers may have any of the names, and the campaign may map columns to the usable ones.</summary>
    private Sheet? ToSheet(TableSource? source, IReadOnlyList<string> names, IReadOnlyList<string> usable)
    {
        var unknown = source?.Columns.Where(column => !usable.Contains(column.Name)).ToList() ?? [];
        foreach (var column in unknown)
        {
            var advice = Spelling.Match(column.Header, usable) is null
                ? ""
                : $" The order is {column.Header} = \"{column.Name}\".";
            _mistakes.Unknown(column.Place, $"use for a column of {source!.Role}:", column.Name, usable, advice);
        }

        var joined = source?.Columns.Where(column => column.Headers.Count > 1 && column.Name != names[0]).ToList() ?? [];
        joined.ForEach(
            column => _mistakes.Add(column.Place, $"Only a name is joined from several columns. Give {column.Name} one."));
        var sheet = source is null || unknown.Count + joined.Count > 0 ? null : Read(source, names);
        _settings.HasDropped |= sheet is null;
        return sheet;
    }

    private Sheet? Read(TableSource source, IReadOnlyList<string> names)
    {
        var mapped = source.Columns.Where(column => !Individuals.IsStatistic(source, column)).Append(source.Trait);
        var reader = new SheetReader(source.File.Path, source.Role, names, _mistakes)
        {
            Mapped = [.. mapped.OfType<MappedColumn>()],
            TakesAnyNames = _settings.Catalogue.Any(model => model.FindParameter(source.Role)?.IsSet == true),
            AdviceOnHeader = $" For other headers, write {source.WithColumns((names[0], "HEADER"))}, and so on."
                + (source.Role == RunsKey ? "" : " If the rows are individuals, add trait = \"HEADER\"."),
        };
        return reader.Read(source.File.Bytes);
    }
}
