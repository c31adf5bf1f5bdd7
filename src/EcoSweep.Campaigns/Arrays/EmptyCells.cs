using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Campaigns.Text;

namespace EcoSweep.Campaigns.Arrays;

/// <summary>Tells once of the cells that an array file leaves empty, or marks as missing.</summary>
internal static class EmptyCells
{
    public static void Note(Sheet sheet, IReadOnlyList<int> valueColumns, string name, Mistakes mistakes)
    {
        int EmptyIn(SheetRow row) => valueColumns.Count(column => SheetNumbers.IsMissing(row.Fields[column]));

        var count = sheet.Rows.Sum(EmptyIn);
        if (count == 0)
        {
            return;
        }

        var first = sheet.Rows.First(row => EmptyIn(row) > 0);
        var others = count > 1 ? $" It has none in {Numbers.Grouped(count)} places." : "";
        mistakes.Note(
            sheet.PlaceOf(first), $"{name} has no number in a cell here, so that entry takes its default. Fill it in.{others}");
    }
}
