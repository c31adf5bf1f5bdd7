using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sections;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Campaigns.Text;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tables;

/// <summary>A row of the runs table. The replicate is null unless the table gives it.</summary>
internal readonly record struct RunsRow(Place Place, string? Name, int? Replicate, int[] Levels)
{
    /// <summary>Its run in the species table.</summary>
    public string? Community { get; init; } = Name;
}

/// <summary>The user's table of runs, with its columns as factors.</summary>
/// <param name="Header">Where its header stands.</param>
/// <param name="Factors">Its parameters and labels.</param>
/// <param name="Rows">Its rows.</param>
/// <param name="IsResults">Whether it is the runs.csv of an earlier campaign.</param>
internal sealed record RunsTable(Place Header, IReadOnlyList<Factor> Factors, IReadOnlyList<RunsRow> Rows, bool IsResults = false)
{
    private static readonly string[] Own = [ColumnNames.Run, ColumnNames.Replicate];

    public static IReadOnlyList<string> Names(SettingReader settings) => [.. Own, .. settings.Names];

    /// <summary>The settings made elsewhere, in the campaign file, may name more models.</summary>
    public static RunsTable Read(
        Sheet sheet, IReadOnlyList<TomlText> textColumns, bool hasSpeciesTable, IEnumerable<Setting> elsewhere,
        SettingReader settings, Mistakes mistakes)
    {
        foreach (var unknown in textColumns.Where(each => Spelling.Match(each.Text, sheet.Columns) is null))
        {
            mistakes.Unknown(unknown.Place, "column", unknown.Text, sheet.Columns);
        }

        var header = sheet.PlaceOf(sheet.Header);
        var results = ResultColumns(sheet, hasSpeciesTable);
        var models = ModelsOf(sheet, elsewhere, settings);
        var yielding = models.SelectMany(model => model.Parameters).Where(parameter => parameter.YieldsItsName)
            .Select(parameter => parameter.Name).Except(settings.Constants).ToList();

        // True and false are common labels, so they cannot show that such a setting is meant.
        var flags = yielding.FindAll(name => models.Exists(model => model.FindParameter(name)?.Kind == ParameterKind.Flag));
        foreach (var flag in flags.Intersect(sheet.Columns))
        {
            mistakes.Note(header, $"As a column, {flag} has no effect on the solver. To set it for some rows, use an override.");
        }

        var names = settings.NamesIn(models).Except(flags)
            .Where(name => !(yielding.Contains(name) && HoldsLabels(sheet, name, models)))
            .ToList();
        int[] columns = [.. Enumerable.Range(0, sheet.Columns.Count)
            .Where(column => !Own.Contains(sheet.Columns[column]) && !results.Contains(column))];
        var numbers = new SheetNumbers(sheet, [.. columns.Where(column => names.Contains(sheet.Columns[column]))], mistakes);
        List<(Factor Factor, int[] Levels)> factors = [];
        foreach (var column in columns)
        {
            var name = sheet.Columns[column];
            var reader = new FactorColumn(sheet, column, numbers, mistakes);
            if (names.Contains(name))
            {
                factors.Add(
                    reader.AsSetting([.. models.Select(model => model.FindParameter(name)).OfType<Parameter>()], settings));
            }
            else
            {
                CheckLabel(name, [.. Own, .. names], yielding, header, mistakes);
                var isText = textColumns.Any(each => Spelling.Match(each.Text, sheet.Columns) == name);
                factors.Add(reader.AsLabel(isText));
            }
        }

        if (factors.Where(column => !column.Factor.ShowsValues).Select(column => column.Factor.Name).ToList() is [_, ..] labels)
        {
            mistakes.Note(
                sheet.File, $"Carried to the results as labels, since they are not parameters: {string.Join(", ", labels)}.");
        }

        if (results.Length > 0)
        {
            mistakes.Note(sheet.File, "This is a table of results, so its columns from status to message are left out.");
        }

        var rows = ReadRows(sheet, [.. factors.Select(column => column.Levels)], results.Length > 0, numbers, mistakes);
        return new RunsTable(header, [.. factors.Select(column => column.Factor)], rows, results.Length > 0);
    }

    private static int[] ResultColumns(Sheet sheet, bool hasSpeciesTable)
    {
        var (first, last) = (sheet.IndexOf(ColumnNames.Status), sheet.IndexOf(ColumnNames.Message));
        if (first < 0 || last <= first || sheet.Columns[first + 1] != ColumnNames.Time)
        {
            return [];
        }

        // The number of species at that campaign's start would contradict its survivors.
        var results = Enumerable.Range(first, last - first + 1);
        return [.. hasSpeciesTable ? results.Append(sheet.IndexOf(ScenarioMaker.Species)) : results];
    }

    /// <summary>
    /// Only their parameters count as such, so that a model added in a later release takes over nobody's label.
    /// </summary>
    private static List<Model> ModelsOf(Sheet sheet, IEnumerable<Setting> elsewhere, SettingReader settings)
    {
        var column = sheet.IndexOf(Setting.Model);
        string[] known = [.. settings.Catalogue.Select(model => model.Name)];
        List<string> tabled = column < 0 ? [""] : [.. sheet.Rows.Select(row => row.Fields[column]).Distinct()];
        if (tabled.All(text => Spelling.Match(text, known) is not null))
        {
            // No row falls back on the campaign's model.
            elsewhere = [];
        }

        return settings.ModelsIn(
            elsewhere.Concat(tabled.Select(text => new Setting(Setting.Model, Spelling.Match(text, known) ?? text))));
    }

    /// <summary>Whether a column has nothing that its parameter could take, as a column centre that names laboratories.</summary>
    private static bool HoldsLabels(Sheet sheet, string name, List<Model> models)
    {
        string[] choices = [.. models.SelectMany(model => model.FindParameter(name)?.Choices ?? [])];
        var column = sheet.IndexOf(name);
        var texts = sheet.Rows.Where(_ => column >= 0).Select(row => row.Fields[column]).Where(text => text != "");
        return texts.Any()
            && !texts.Any(
                text => SheetNumbers.IsNumber(text) || text[0] is '[' or '{' || Spelling.Match(text, choices) is not null);
    }

    private static void CheckLabel(
        string name, IReadOnlyList<string> names, List<string> yielding, Place header, Mistakes mistakes)
    {
        if (Spelling.Fold(name) is "seed" or "paired")
        {
            mistakes.Add(header,
                $"{name} is set for the whole campaign, in its file. For other draws in each row, use a replicate column.");
        }
        else if (HeaderFinder.NearMiss(name, names) is { } meant)
        {
            var question = $"The column {Printable.Quoted(name)} is not a parameter. Did you mean '{meant}'?";
            if (yielding.Contains(meant))
            {
                mistakes.Note(header, question);
            }
            else
            {
                mistakes.Add(header, $"{question} If it is a label, give it a name less alike.");
            }
        }
    }

    private static List<RunsRow> ReadRows(Sheet sheet, int[][] levels, bool isResults, SheetNumbers numbers, Mistakes mistakes)
    {
        var (run, replicate) = (sheet.IndexOf(ColumnNames.Run), sheet.IndexOf(ColumnNames.Replicate));
        Dictionary<string, int> lines = new(run < 0 ? 0 : sheet.Rows.Count);
        List<RunsRow> rows = new(sheet.Rows.Count);
        foreach (var (index, row) in sheet.Rows.Index())
        {
            var (place, name) = (sheet.PlaceOf(row), run < 0 ? null : row.Fields[run]);
            if (name == "")
            {
                mistakes.Add(place, "This row has no name in the run column. Give it one." + sheet.AdviceOnNa(run));
            }
            else if (name is not null && !lines.TryAdd(name, row.Line) && !isResults)
            {
                mistakes.Add(
                    place,
                    $"The run {Printable.Quoted(name)} is already on line {lines[name]}. Give each row a name of its own.");
            }
            else
            {
                var number = replicate < 0 ? (int?)null : ReadReplicate(row.Fields[replicate], place, numbers, mistakes);
                int[] cell = [.. levels.Select(column => column[index])];
                var shared = rows is [.., var above] && above.Levels.SequenceEqual(cell) ? above.Levels : cell;
                rows.Add(new RunsRow(place, name, number, shared));
            }
        }

        if (run >= 0 && lines.Count < rows.Count)
        {
            RenameRepeats(rows, lines, mistakes);
        }

        return rows;
    }

    /// <summary>In a table of results, cells that turned out the same share their runs. From here on they may differ.</summary>
    private static void RenameRepeats(List<RunsRow> rows, Dictionary<string, int> firstLines, Mistakes mistakes)
    {
        Dictionary<string, int> lastNumbers = [];
        int[] repeats = [.. Enumerable.Range(0, rows.Count).Where(row => firstLines[rows[row].Name!] != rows[row].Place.Line)];
        foreach (var row in repeats)
        {
            var name = rows[row].Name!;
            var number = lastNumbers.GetValueOrDefault(name, 1) + 1;
            while (!firstLines.TryAdd($"{name}_{number}", 0))
            {
                number++;
            }

            lastNumbers[name] = number;
            rows[row] = rows[row] with { Name = $"{name}_{number}" };
        }

        var first = rows[repeats[0]];
        mistakes.Note(first.Place, $"This row shares its run with an earlier one, and goes on as {first.Name}."
            + (repeats.Length > 1 ? $" In all, {Numbers.Grouped(repeats.Length)} rows get such a name." : ""));
    }

    private static int ReadReplicate(string text, Place place, SheetNumbers numbers, Mistakes mistakes)
    {
        var number = SheetNumbers.IsMissing(text) ? 1 : numbers.Read(text);
        if (number is >= 1 and <= Limits.Runs && double.IsInteger(number.Value))
        {
            return (int)number;
        }

        mistakes.Add(
            place, $"replicate must be a whole number from 1 to {Numbers.Grouped(Limits.Runs)}, not {Printable.Quoted(text)}.");
        return 1;
    }
}
