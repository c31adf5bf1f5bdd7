using System.Globalization;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Text;
using EcoSweep.Campaigns.Toml;

namespace EcoSweep.Campaigns.Sheets;

/// <summary>The user's word that a column is to be read under another name, or that a name is joined from several.</summary>
internal sealed record MappedColumn(string Name, IReadOnlyList<string> Headers, Place Place)
{
    /// <summary>The last, which stands for all.</summary>
    public string Header => Headers[^1];

    /// <summary>Reads the table of the key <c>columns</c>.</summary>
    /// <param name="map">Null if there is none.</param>
    /// <param name="takesNumbers">Whether a column may be given by its place, for a file without a header.</param>
    /// <param name="mistakes">Where to report.</param>
    public static List<MappedColumn> ReadAll(TomlTable? map, bool takesNumbers, Mistakes mistakes)
    {
        List<MappedColumn> columns = [];
        foreach (var (key, place, node) in map?.Entries ?? [])
        {
            var headers = node.OneOrMany().Select(HeaderIn).ToList();
            if (headers is [] || headers.Contains(null))
            {
                var number = takesNumbers ? " or a column's number" : "";
                mistakes.Add(node.Place, $"{key} must be a header in quotes{number}, or a list of those to join.");
                continue;
            }

            columns.Add(new(key, [.. headers.OfType<string>()], place));
        }

        return columns;

        string? HeaderIn(TomlNode item) => item switch
        {
            TomlText text => AsHeader(text.Text),
            TomlNumber { Amount: >= 1 and <= Limits.TableColumns and var number } when takesNumbers && double.IsInteger(number) =>
                HeaderAt((int)number),
            _ => null,
        };
    }

    public static string AsHeader(string text) => SheetRow.Trim(Accents.Join(text));

    /// <summary>What stands for the header of a column that is known by its place, from 1.</summary>
    public static string HeaderAt(int number) => FormattableString.Invariant($"column {number}");

    /// <summary>The place that a header stands for, if it is no more than that.</summary>
    public static int? NumberOf(string header) =>
        int.TryParse(header.Split(' ')[^1], CultureInfo.InvariantCulture, out var number) && header == HeaderAt(number)
            ? number
            : null;

    /// <summary>As genus and species are. A part that is missing is left out.</summary>
    public static string Join(IEnumerable<string> parts) =>
        string.Join(' ', parts.Where(part => part is not ("" or SheetRow.Na)).Select(SheetRow.AsName));
}
