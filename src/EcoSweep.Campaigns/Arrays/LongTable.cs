using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Campaigns.Arrays;

/// <summary>Reads an array from a row for each entry: a column for each index, and one for the value.</summary>
internal sealed class LongTable(Sheet sheet, Parameter parameter, Model model, Mistakes mistakes)
{
    private static readonly string[] PluralEndings = ["", "s", "es"];

    /// <summary>Whether a header is a set's name, or its singular.</summary>
    public static bool IsNamedAfter(string header, string set) =>
        PluralEndings.Any(ending => Spelling.Fold(header) + ending == Spelling.Fold(set));

    /// <returns>Null after a mistake that leaves nothing to go on with.</returns>
    public Value.Array? Read()
    {
        var value = sheet.IndexOf(parameter.Name) >= 0 ? sheet.IndexOf(parameter.Name) : sheet.IndexOf(ArrayFile.ValueColumn);
        var indices = IndexColumns(value);
        if (value < 0 || indices.Length < parameter.Sets.Count)
        {
            mistakes.Add(sheet.PlaceOf(sheet.Header), $"{parameter.Name} needs a column for each of its indices "
                + $"({string.Join(", ", parameter.Sets)}), and then one called {parameter.Name} or {ArrayFile.ValueColumn}.");
            return null;
        }

        NoteOtherColumns([value, .. indices]);
        var names = Array.ConvertAll(indices, column => sheet.Rows.Select(row => MemberOf(row, column)).Distinct().ToArray());
        if (names.SelectMany(axis => axis.GroupBy(Spelling.Fold)).FirstOrDefault(same => same.Count() > 1) is { } alike)
        {
            mistakes.Note(sheet.File, $"{string.Join(" and ", alike.Select(Printable.Quoted))} count as different members.");
        }

        var length = names.Aggregate(1.0, (product, axis) => product * axis.Length);
        if (length > ModelLimits.ArrayEntries)
        {
            mistakes.Add(new Place(sheet.File), $"These members make an array of {Numbers.Grouped(length)} entries, "
                + $"and the limit is {Numbers.Grouped(ModelLimits.ArrayEntries)}.");
            return null;
        }

        return new([.. names.Select(axis => axis.Length)], Amounts(indices, value, names, (int)length)) { Names = names };
    }

    /// <summary>The first columns in their order, unless each is named after a set of its own.</summary>
    private int[] IndexColumns(int value)
    {
        int[] candidates = [.. Enumerable.Range(0, sheet.Columns.Count)
            .Where(column => column != value && model.FindParameter(sheet.Columns[column]) is not { Sets.Count: > 0 })];
        int[] named =
            [.. parameter.Sets.Select(set => candidates.FirstOrDefault(column => IsNamedAfter(sheet.Columns[column], set), -1))];
        return named.Contains(-1) || named.Distinct().Count() < named.Length ? [.. candidates.Take(parameter.Sets.Count)] : named;
    }

    /// <summary>One file may give several parameters, each in its column.</summary>
    private void NoteOtherColumns(int[] used)
    {
        var others = sheet.Columns.Where((name, column) => !used.Contains(column) && model.FindParameter(name) is null).ToList();
        if (others.Count > 0)
        {
            mistakes.Note(
                sheet.File, $"Ignored, since they are no index or value of {parameter.Name}: {string.Join(", ", others)}.");
        }
    }

    private double[] Amounts(int[] indices, int value, string[][] names, int length)
    {
        EmptyCells.Note(sheet, [value], parameter.Name, mistakes);
        var numbers = new SheetNumbers(sheet, [value]);
        var positions = Array.ConvertAll(names, axis => axis.Index().ToDictionary(member => member.Item, member => member.Index));
        var amounts = new double[length];
        Array.Fill(amounts, double.NaN);
        Dictionary<int, int> lines = [];
        foreach (var row in sheet.Rows)
        {
            var members = Array.ConvertAll(indices, column => MemberOf(row, column));
            var entry = members.Index()
                .Aggregate(0, (offset, axis) => (offset * names[axis.Index].Length) + positions[axis.Index][axis.Item]);
            if (members.Contains(""))
            {
                mistakes.Add(sheet.PlaceOf(row), "This row lacks the name of a member. Fill it in.");
            }
            else if (!lines.TryAdd(entry, row.Line))
            {
                mistakes.Add(
                    sheet.PlaceOf(row),
                    $"{parameter.Name}[{string.Join(", ", members)}] is already on line {lines[entry]}. Keep one.");
            }

            amounts[entry] = numbers.ReadOrReport(row.Fields[value], parameter.Name, sheet.PlaceOf(row), mistakes);
        }

        return amounts;
    }

    private static string MemberOf(SheetRow row, int column) => SheetRow.AsName(row.Fields[column]);
}
