using System.Globalization;
using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tables;

/// <summary>Reads the table of a set's members. The models are those that the campaign names.</summary>
internal sealed class CommunityReader(Sheet sheet, TableSource source, IReadOnlyList<Model> models, Mistakes mistakes)
{
    private readonly MemberColumns _columns = new(sheet, source, models, mistakes);

    /// <summary>Null after a mistake that leaves nothing to go on with.</summary>
    public CommunityTable? Read()
    {
        var runs = RowsByRun();
        var communities = source.Trait is null
            ? ReadMembers(runs)
            : new Individuals(sheet, source, _columns, mistakes).Summarise(runs, CommunityTable.Parameters(source.Role, models));
        if (communities is null)
        {
            return null;
        }

        _columns.ReportOthers();
        return new CommunityTable(sheet.PlaceOf(sheet.Header), _columns.Run >= 0, communities);
    }

    private List<IGrouping<string, SheetRow>> RowsByRun()
    {
        var runs = sheet.Rows.GroupBy(row => _columns.Run < 0 ? "" : row.Fields[_columns.Run]).ToList();
        if (_columns.Run >= 0 && runs.Find(run => run.Key == "") is { } unnamed)
        {
            runs.Remove(unnamed);
            var message = "This row does not say which run it belongs to. Fill in the run column of every row.";
            foreach (var row in unnamed)
            {
                mistakes.Add(sheet.PlaceOf(row), message + sheet.AdviceOnNa(_columns.Run));
            }
        }

        return runs;
    }

    private List<Community>? ReadMembers(List<IGrouping<string, SheetRow>> runs)
    {
        if (!CheckNamesDiffer(runs))
        {
            return null;
        }

        var numbers = new SheetNumbers(sheet, [.. _columns.Given.Values], mistakes);
        string[] parameters = [.. _columns.Given.Keys];
        return runs.ConvertAll(run => Community.Of(
            run.Key,
            sheet.File,
            [.. run.Select(NameOf)],
            [.. run.Select(row => row.Line)],
            parameters,
            parameter => [.. run.Select(row => AmountOf(parameter, row, numbers))]));
    }

    private double AmountOf(string parameter, SheetRow row, SheetNumbers numbers) =>
        numbers.ReadOrReport(row.Fields[_columns.Given[parameter]], parameter, sheet.PlaceOf(row), mistakes);

    private string NameOf(SheetRow row, int index)
    {
        var column = _columns.Name;
        if (column >= 0 && row.Fields[column] == "")
        {
            mistakes.Add(
                sheet.PlaceOf(row),
                $"This row has no name in the {sheet.Columns[column]} column. Give it one.{sheet.AdviceOnNa(column)}");
        }

        return column < 0 ? (index + 1).ToString(CultureInfo.InvariantCulture) : row.Fields[column];
    }

    /// <summary>Repeated names mostly have one cause, that the rows are individuals, and so they get one message.</summary>
    private bool CheckNamesDiffer(List<IGrouping<string, SheetRow>> runs)
    {
        var repeated = _columns.Name < 0
            ? []
            : runs.SelectMany(run => run.GroupBy(row => row.Fields[_columns.Name]))
                .Where(same => same.Key != "" && same.Skip(1).Any()).ToList();
        if (repeated is not [var first, ..])
        {
            return true;
        }

        var count = repeated.Sum(same => same.Count() - 1);
        var isSpecies = source.Role == ColumnNames.Species;
        mistakes.Add(
            sheet.PlaceOf(first.ElementAt(1)),
            $"{(isSpecies ? "The species " : "")}{Printable.Quoted(first.Key)} is already on line {first.First().Line}"
                + (count > 1 ? $", and {Numbers.Grouped(count)} rows in all repeat a name. " : ". ")
                + $"If the rows are individuals, name what was measured: {source.With($"trait = \"{_columns.LikelyTrait()}\"")}. "
                + $"If not, give each a name of its own{(isSpecies ? ", or tell communities apart with a run column" : "")}.");
        return false;
    }
}
