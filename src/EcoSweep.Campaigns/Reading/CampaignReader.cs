using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Input;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Sections;
using EcoSweep.Campaigns.Tables;
using EcoSweep.Campaigns.Text;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Contracts;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Models.Equations;
using EcoSweep.Ecology.Models.Equations.Results;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Ecology.Simulation.Recording;

namespace EcoSweep.Campaigns.Reading;

/// <summary>Reads a campaign file. It goes on past every mistake that it can, and throws them all at the end.</summary>
internal static class CampaignReader
{
    public static Campaign Read(string text, string file, IReadOnlyList<Model> builtIn, Mistakes mistakes, bool isBundled = false)
    {
        mistakes.Quote(file, text);
        var document = TomlReader.Read(text, file, mistakes) ?? throw mistakes.ToException();
        if (document.Entries.Count == 0)
        {
            mistakes.Note(file, "The file sets nothing, so this is one run with every default.");
        }

        var name = ReadName(document, file, mistakes);
        var constants = document.Table("constants", mistakes)?.Entries ?? [];
        var folder = new CampaignFolder(file, isBundled, mistakes);
        var tableSection = document.Table("tables", mistakes);
        var runsTable = TableSource.Read(tableSection, TableSource.RunsKey, folder, mistakes);
        IReadOnlyList<Model> catalogue = [.. builtIn, .. ModelFiles.Read(document, runsTable, folder, mistakes)];
        var settings = new SettingReader(catalogue, [.. constants.Select(entry => entry.Key)], folder, mistakes);
        CheckKeys(document, settings, mistakes);
        var tables = new TablesReader(tableSection, runsTable, settings, mistakes);
        var (design, models) = new DesignReader(document, settings, tables, mistakes).Read();
        var campaign = new Campaign(name, design, RecordsOf(models, design), catalogue)
        {
            Source = text,
            Document = document,
            Inputs = folder.Inputs,
            InputPaths = folder.Paths,
            Readings = settings.Readings.ConvertAll(Printable.Text),
        };
        var requests = Requests.Read(campaign, mistakes);
        mistakes.ThrowIfAny();
        RequireStorable(campaign, Limits.DesignBytes, mistakes);
        ComparisonNotes.Add(campaign, requests, mistakes);
        campaign.Notes = mistakes.Notes;
        return campaign;
    }

    private static List<ModelRecord> RecordsOf(IEnumerable<Model> models, Design design)
    {
        var hasRecordTimes = design.AllSettings.Any(setting => setting.Name == RecordTimes.Name);
        var named = design.AllSettings.SelectMany(setting => NamesIn(setting) ?? []).ToHashSet();
        var isAlwaysNamed = design.Common.Any(setting => NamesIn(setting) is not null);
        return [.. models.Select(
            model => ModelRecord.Of(model, hasRecordTimes, named, isAlwaysNamed) with { Drawn = DrawnBy(model) })];

        List<ResultColumn> DrawnBy(Model model) =>
        [
            .. from input in (model as EquationModel)?.SingleInputs ?? []
               where design.AllSettings.Any(setting => setting.Name == input.Name && setting.Value.IsRandom())
                   || (input.Draw is not null && !IsAlwaysSet(input.Name))
               select ResultColumn.Of(ModelDescription.ColumnOf(input)),
        ];

        bool IsAlwaysSet(string name) => design.Common.Any(setting => setting.Name == name) || design.Factors.Any(
            factor => factor.Name == name && factor.Levels.All(level => level.Settings.Any(setting => setting.Name == name)));

        static IReadOnlyList<string>? NamesIn(Setting setting) =>
            setting.Name == RecordedVariables.Name ? RecordedVariables.NamesIn(setting.Value) : null;
    }

    public static void RequireStorable(Campaign campaign, long mostBytes, Mistakes mistakes)
    {
        const double Megabyte = 1e6;
        if (campaign.ManifestLength is var bytes && bytes > mostBytes)
        {
            mistakes.Add(campaign.Document.Place,
                $"The design would take {Numbers.Grouped(Math.Ceiling(bytes / Megabyte))} MB in the journal, with its tables and "
                    + $"arrays, and the limit is {Numbers.Grouped(mostBytes / Megabyte)} MB. Split it into several campaigns.");
            throw mistakes.ToException();
        }
    }

    private static void CheckKeys(TomlTable document, SettingReader settings, Mistakes mistakes)
    {
        string[] known = [.. CampaignKeys.AboveSections, .. CampaignKeys.SettingsAtTop, .. CampaignKeys.Sections];
        foreach (var entry in document.Entries.Where(entry => !known.Contains(entry.Key)))
        {
            if (settings.IsKnown(entry.Key))
            {
                mistakes.Add(entry.Place,
                    $"{entry.Key} is a parameter: put it under [parameters], or under [factors] to try several values.");
            }
            else
            {
                mistakes.Unknown(entry.Place, entry.Value is TomlTable ? "section" : "key", entry.Key, known);
                settings.HasDropped |= entry.Value is TomlTable or TomlList;
            }
        }
    }

    private static string ReadName(TomlTable document, string file, Mistakes mistakes)
    {
        var name = document.Text("name", mistakes) ?? Path.GetFileNameWithoutExtension(file);
        if (name.Trim(' ', '.') == "" || name.Length > Limits.NameLength
            || name.Any(letter => letter is '/' or '\\' || char.IsControl(letter)))
        {
            mistakes.Add(document["name"]?.Place ?? document.Place,
                $"name is also the name of the results folder, so it needs 1 to {Limits.NameLength} characters, with no slash, "
                    + "and not only dots.");
        }

        return name;
    }
}
