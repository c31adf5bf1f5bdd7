using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Contracts;

namespace EcoSweep.Campaigns.Sheets;

/// <summary>Keeps species apart whose column holds only the epithet, which several genera may share.</summary>
internal static class Genera
{
    /// <summary>Puts the genus before every name, in place, if some name stands beside two genera.</summary>
    /// <returns>The column of the genus if it has done so, or else -1.</returns>
    public static int JoinWhereNeeded(Sheet sheet, int names, Mistakes mistakes)
    {
        var genus = sheet.Columns.Index().Where(each => each.Index != names && HeaderWords.IsOfGenus(each.Item))
            .OrderBy(each => Math.Abs(each.Index - names + 0.5))
            .Select(each => each.Index)
            .FirstOrDefault(-1);
        var shared = genus < 0 ? null : sheet.Rows
            .Where(row => row.Fields[genus] != "" && row.Fields[names] is [var first, ..] && char.IsLower(first))
            .GroupBy(row => row.Fields[names], row => row.Fields[genus])
            .Select(genera => new { Name = genera.Key, Genera = genera.Distinct().ToList() })
            .FirstOrDefault(each => each.Genera.Count > 1);
        if (shared is null)
        {
            return -1;
        }

        mistakes.Note(sheet.File, $"{Printable.Quoted(shared.Name)} stands beside both {shared.Genera[0]} and "
            + $"{shared.Genera[1]}, so each name is joined from {sheet.Columns[genus]} and {sheet.Columns[names]}.");
        foreach (var fields in sheet.Rows.Select(row => row.Fields).Where(fields => fields[names] != ""))
        {
            fields[names] = MappedColumn.Join([fields[genus], fields[names]]);
        }

        return genus;
    }
}
