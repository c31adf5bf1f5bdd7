using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Campaigns.Arrays;

/// <summary>Reads an array from a list, which has a row for each entry.</summary>
internal sealed class LongTable(Sheet sheet, ListLayout layout, ArraySource source)
{
    private readonly string _name = source.Parameter.Name;
    private readonly Mistakes _mistakes = source.Mistakes;

    /// <returns>Null after a mistake that leaves nothing to go on with.</returns>
    public ArrayReading? Read()
    {
        int[] genera =
        [
            .. from columns in layout.Indices
               where columns is [var only] && Spelling.Fold(sheet.Columns[only]).EndsWith("species", StringComparison.Ordinal)
               select Genera.JoinWhereNeeded(sheet, columns[0], _mistakes),
        ];
        NoteOtherColumns([.. layout.Indices.SelectMany(columns => columns), .. genera, layout.Value ?? -1]);
        var names =
            Array.ConvertAll(layout.Indices, columns => sheet.Rows.Select(row => MemberOf(row, columns)).Distinct().ToArray());
        var bySet = names.Index()
            .GroupBy(axis => source.Parameter.Sets[axis.Index], (_, same) => same.SelectMany(axis => axis.Item).Distinct());
        if (bySet.SelectMany(members => members.GroupBy(Spelling.Fold)).FirstOrDefault(same => same.Count() > 1) is { } alike)
        {
            _mistakes.Note(sheet.File, $"{string.Join(" and ", alike.Select(Printable.Quoted))} count as different members.");
        }

        var length = names.Aggregate(1.0, (product, axis) => product * axis.Length);

        // Only a network is held as a list all the way.
        var isNetwork = source.Parameter.Sets is [var from, var to] && from == to;
        var limit = isNetwork ? ModelLimits.NetworkEntries : ModelLimits.ArrayEntries;
        if (length > limit)
        {
            _mistakes.Add(new Place(sheet.File), $"These members make an array of {Numbers.Grouped(length)} entries, "
                + $"and the limit is {Numbers.Grouped(limit)}.");
            return null;
        }

        var uses = source.Parameter.Indices.Zip(layout.Indices, (index, columns) =>
            $"{index} from {string.Join(" and ", columns.Select(column => sheet.Columns[column]))}");
        var value = layout.Value is { } column ? $"the value from {sheet.Columns[column]}" : "1 for each";
        return source.Describe(
            new([.. names.Select(axis => axis.Length)], Amounts(names, (int)length)) { Names = names },
            $"a list of {Numbers.Counted(sheet.Rows.Count, "row")}, with {string.Join(", ", uses)} and {value}");
    }

    private static string MemberOf(SheetRow row, int[] columns) => columns is [var only]
        ? SheetRow.AsName(row.Fields[only])
        : MappedColumn.Join(columns.Select(column => row.Fields[column]));

    /// <summary>Where the campaign has named all that count, only the numbers among the others may have been meant.</summary>
    private void NoteOtherColumns(int[] used)
    {
        var others = ListColumn.AllOf(sheet)
            .Where(column => !used.Contains(column.Index) && source.Model.FindParameter(column.Header) is null)
            .Where(column => source.Request.Columns is [] || (layout.Value is null && column.IsNumeric))
            .Select(column => column.Header)
            .ToList();
        if (others.Count > 0)
        {
            _mistakes.Note(sheet.File, $"Ignored, since they are no index or value of {_name}: {string.Join(", ", others)}.");
        }
    }

    private IReadOnlyList<double> Amounts(string[][] names, int length)
    {
        int[] valueColumns = layout.Value is { } only ? [only] : [];
        EmptyCells.Note(sheet, valueColumns, _name, _mistakes);
        var numbers = new SheetNumbers(sheet, valueColumns);
        var positions = Array.ConvertAll(names, axis => axis.Index().ToDictionary(member => member.Item, member => member.Index));
        SortedDictionary<int, double> amounts = [];
        Dictionary<int, int> lines = [];
        foreach (var row in sheet.Rows)
        {
            var members = Array.ConvertAll(layout.Indices, columns => MemberOf(row, columns));
            var entry = members.Index()
                .Aggregate(0, (offset, axis) => (offset * names[axis.Index].Length) + positions[axis.Index][axis.Item]);
            if (Array.IndexOf(members, "") is >= 0 and var axis)
            {
                var advice = sheet.AdviceOnNa(layout.Indices[axis][^1]);
                _mistakes.Add(sheet.PlaceOf(row), $"This row lacks the name of a member. Fill it in.{advice}");
            }
            else if (!lines.TryAdd(entry, row.Line))
            {
                _mistakes.Add(sheet.PlaceOf(row), $"{_name}[{string.Join(", ", members)}] is already on line {lines[entry]}. "
                    + "Keep one, with their sum if that is meant.");
            }

            amounts[entry] =
                layout.Value is { } value ? numbers.ReadOrReport(row.Fields[value], _name, sheet.PlaceOf(row), _mistakes) : 1;
        }

        return SparseAmounts.Of(length, background: double.NaN, [.. amounts.Keys], [.. amounts.Values]);
    }
}
