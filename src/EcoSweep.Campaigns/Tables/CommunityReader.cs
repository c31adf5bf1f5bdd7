using System.Globalization;
using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tables;

/// <summary>Reads the table of a set's members. The models are those that the campaign names.</summary>
internal sealed class CommunityReader(Sheet sheet, string set, IReadOnlyList<Model> models, Mistakes mistakes)
{
    private readonly string[] _parameters = CommunityTable.Parameters(set, models);

    public CommunityTable Read()
    {
        var nameColumn = FindNameColumn();
        CheckOtherColumns(nameColumn);
        int[] columns =
            [.. Enumerable.Range(0, sheet.Columns.Count).Where(column => _parameters.Contains(sheet.Columns[column]))];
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

            var values = columns.Select(column => (Name: sheet.Columns[column], Amounts: Amounts(rows, column, numbers)))
                .Where(column => !column.Amounts.All(double.IsNaN))
                .ToDictionary(column => column.Name, IReadOnlyList<double> (column) => column.Amounts);
            communities.Add(new Community(
                group.Key, new SpeciesTable(MemberNames(rows, nameColumn), values), [.. rows.Select(row => row.Line)]));
        }

        return new CommunityTable(sheet.PlaceOf(sheet.Header), run >= 0, communities);
    }

    /// <summary>
    /// The one named as the set. For a model file, the first will do too, unless it is or resembles a parameter.
    /// </summary>
    private int FindNameColumn()
    {
        if (sheet.IndexOf(set) >= 0 || !models.Any(model => model.FindParameter(set)?.IsSet == true))
        {
            return sheet.IndexOf(set);
        }

        var first = sheet.Columns[0] == ColumnNames.Run ? 1 : 0;
        var isName = sheet.Columns.ElementAtOrDefault(first) is { } header
            && models.All(model => model.FindParameter(header) is null or { IsSet: true })
            && (Resembled(header) is null || !sheet.Rows.Any(row => SheetNumbers.IsNumber(row.Fields[first])));
        return isName ? first : -1;
    }

    private void CheckOtherColumns(int nameColumn)
    {
        var header = sheet.PlaceOf(sheet.Header);
        var reported = models.SelectMany(model => model.SpeciesColumns).Select(column => column.Name).ToHashSet();
        List<string> others =
            [.. sheet.Columns.Where((_, column) => column != nameColumn).Except(CommunityTable.Names(set, models))];
        foreach (var name in others.Where(name => !reported.Contains(name)))
        {
            if (models.Select(model => model.FindParameter(name)).OfType<Parameter>().FirstOrDefault() is { } parameter)
            {
                mistakes.Add(header, parameter.Sets.Count == 0
                    ? $"{name} is the same for all {set}. Set it in the runs table or under [parameters]."
                    : $"{name} has a value for each of {string.Join(" and ", parameter.Sets)}, and this is the table of {set}. "
                        + $"Give it under [parameters], as {name} = {{ file = \"...\" }}.");
            }
            else if ((Resembled(name) ?? HeaderFinder.NearMiss(name, [set, ColumnNames.Run])) is { } meant)
            {
                mistakes.Add(
                    header,
                    $"Unknown column {Printable.Quoted(name)}. Did you mean '{meant}'? If not, give it a name less alike.");
            }
        }

        if (others.Count > 0)
        {
            mistakes.Note(sheet.File, $"Ignored, since they are not per-{set} parameters: {string.Join(", ", others)}.");
        }
    }

    /// <summary>Of two parameters that differ only in case, a header that is neither resembles both.</summary>
    private string? Resembled(string header) =>
        HeaderFinder.NearMiss(header, _parameters)
            ?? Array.Find(_parameters, name => Spelling.Fold(name) == Spelling.Fold(header));

    private double[] Amounts(List<SheetRow> rows, int column, SheetNumbers numbers) =>
        [.. rows.Select(row => numbers.ReadOrReport(row.Fields[column], sheet.Columns[column], sheet.PlaceOf(row), mistakes))];

    private string[] MemberNames(List<SheetRow> rows, int column)
    {
        string[] names = [.. rows.Select(
            (row, index) => column < 0 ? (index + 1).ToString(CultureInfo.InvariantCulture) : row.Fields[column])];
        Dictionary<string, int> lines = [];
        foreach (var (name, row) in names.Zip(rows))
        {
            if (name == "")
            {
                mistakes.Add(sheet.PlaceOf(row), $"This row has no name in the {sheet.Columns[column]} column. Give it one.");
            }
            else if (!lines.TryAdd(name, row.Line))
            {
                mistakes.Add(sheet.PlaceOf(row), set == ColumnNames.Species
                    ? $"The species {Printable.Quoted(name)} is already on line {lines[name]}. "
                        + "Rename one, or tell communities apart with a run column."
                    : $"{Printable.Quoted(name)} is already on line {lines[name]}. Rename one.");
            }
        }

        return names;
    }
}
