using System.Globalization;
using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Sheets;

/// <summary>The species of one run, with the line of each. The run is empty if the table has no such column.</summary>
internal sealed record Community(string Run, SpeciesTable Species, IReadOnlyList<int> Lines);

/// <summary>The user's table of starting species.</summary>
internal sealed record CommunityTable(Place Header, bool HasRuns, IReadOnlyList<Community> Communities)
{
    public static IReadOnlyList<string> Names(IEnumerable<Model> models) =>
        [ColumnNames.Species, ColumnNames.Run, .. PerSpecies(models)];

    /// <summary>The models are those that the campaign names.</summary>
    public static CommunityTable Read(Sheet sheet, IReadOnlyList<Model> models, Mistakes mistakes)
    {
        var parameters = PerSpecies(models);
        CheckOtherColumns(sheet, models, mistakes);
        int[] columns = [.. Enumerable.Range(0, sheet.Columns.Count).Where(column => parameters.Contains(sheet.Columns[column]))];
        var numbers = new SheetNumbers(sheet, columns, mistakes);
        var run = sheet.IndexOf(ColumnNames.Run);
        List<Community> communities = [];
        foreach (var group in sheet.Rows.GroupBy(row => run < 0 ? "" : row.Fields[run]))
        {
            List<SheetRow> rows = [.. group];
            if (run >= 0 && group.Key == "")
            {
                rows.ForEach(row => mistakes.Add(
                    sheet.PlaceOf(row), "This row does not say which run it belongs to. Fill in the run column of every row."));
                continue;
            }

            var values = columns.Select(
                column => (Name: sheet.Columns[column], Amounts: Amounts(sheet, rows, column, numbers, mistakes)))
                .Where(column => !column.Amounts.All(double.IsNaN))
                .ToDictionary(column => column.Name, IReadOnlyList<double> (column) => column.Amounts);
            communities.Add(new Community(
                group.Key, new SpeciesTable(SpeciesNames(sheet, rows, mistakes), values), [.. rows.Select(row => row.Line)]));
        }

        return new CommunityTable(sheet.PlaceOf(sheet.Header), run >= 0, communities);
    }

    private static string[] PerSpecies(IEnumerable<Model> models) =>
    [
        .. models.SelectMany(model => model.Parameters).Where(parameter => parameter.Kind == ParameterKind.PerSpecies)
            .Select(parameter => parameter.Name).Distinct(),
    ];

    private static void CheckOtherColumns(Sheet sheet, IReadOnlyList<Model> models, Mistakes mistakes)
    {
        var names = Names(models);
        var reported = models.SelectMany(model => model.SpeciesColumns).Select(column => column.Name).ToHashSet();
        List<string> others = [.. sheet.Columns.Except(names)];
        foreach (var name in others.Where(name => !reported.Contains(name)))
        {
            if (models.Any(model => model.FindParameter(name) is not null))
            {
                mistakes.Add(sheet.PlaceOf(sheet.Header),
                    $"{name} is the same for all species. Set it in the runs table or under [parameters].");
            }
            else if (HeaderFinder.NearMiss(name, names) is { } meant)
            {
                mistakes.Add(sheet.PlaceOf(sheet.Header),
                    $"Unknown column {Printable.Quoted(name)}. Did you mean '{meant}'? If not, give it a name less alike.");
            }
        }

        if (others.Count > 0)
        {
            mistakes.Note(sheet.File, $"Ignored, since they are not per-species parameters: {string.Join(", ", others)}.");
        }
    }

    private static double[] Amounts(Sheet sheet, List<SheetRow> rows, int column, SheetNumbers numbers, Mistakes mistakes) =>
    [
        .. rows.Select(row =>
        {
            var text = row.Fields[column];
            var amount = numbers.Read(text);
            if (amount is null && !SheetNumbers.IsMissing(text))
            {
                mistakes.Add(sheet.PlaceOf(row), numbers.Explain(sheet.Columns[column], text));
            }

            return amount ?? double.NaN;
        }),
    ];

    private static string[] SpeciesNames(Sheet sheet, List<SheetRow> rows, Mistakes mistakes)
    {
        var column = sheet.IndexOf(ColumnNames.Species);
        string[] names = [.. rows.Select(
            (row, index) => column < 0 ? (index + 1).ToString(CultureInfo.InvariantCulture) : row.Fields[column])];
        Dictionary<string, int> lines = [];
        foreach (var (name, row) in names.Zip(rows))
        {
            if (name == "" || !lines.TryAdd(name, row.Line))
            {
                mistakes.Add(sheet.PlaceOf(row), name == ""
                    ? "This row has no name in the species column. Give it one."
                    : $"The species {Printable.Quoted(name)} is already on line {lines[name]}. "
                        + "Rename one, or tell communities apart with a run column.");
            }
        }

        return names;
    }
}
