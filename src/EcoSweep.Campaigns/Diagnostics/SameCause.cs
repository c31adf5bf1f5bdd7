using System.Text.RegularExpressions;
using EcoSweep.Campaigns.Text;

namespace EcoSweep.Campaigns.Diagnostics;

/// <summary>Makes one mistake of many that say the same of other values, as when a whole column has a unit.</summary>
internal static partial class SameCause
{
    private const int FewestMerged = 3;
    private const int MostLinesNamed = 5;

    /// <summary>The first of each kind keeps its place in the order.</summary>
    public static List<Mistake> Merge(List<Mistake> ordered)
    {
        var kinds = ordered.Index().GroupBy(mistake => (mistake.Item.Place.File, Pattern(mistake.Item)));
        return [.. kinds.SelectMany(kind => IsMany([.. kind.Select(each => each.Item)])
                ? [(kind.First().Index, Item: Merged([.. kind.Select(each => each.Item)]))]
                : kind.AsEnumerable())
            .OrderBy(mistake => mistake.Index)
            .Select(mistake => mistake.Item)];
    }

    /// <summary>
    /// In a table, a quoted word is the value of a field. In a campaign or model it is a name, and tells causes apart.
    /// </summary>
    private static string Pattern(Mistake mistake) =>
        Number().Replace(mistake.Place.Column == 0 ? Quotation().Replace(mistake.Message, "''") : mistake.Message, "0");

    /// <summary>Those on one line of a table are about different columns.</summary>
    private static bool IsMany(List<Mistake> alike) => alike.DistinctBy(mistake => mistake.Place).Skip(FewestMerged - 1).Any();

    private static Mistake Merged(List<Mistake> alike)
    {
        List<int> lines = [.. alike.Skip(1).Select(mistake => mistake.Place.Line).Distinct()];
        var where = lines.Count > MostLinesNamed
            ? $"lines {string.Join(", ", lines.Take(MostLinesNamed))}, ... and {lines[^1]}"
            : $"line{(lines.Count > 1 ? "s" : "")} {string.Join(", ", lines)}";
        var others = $"There are {Numbers.Grouped(alike.Count - 1)} more like it, on {where}.";
        return alike[0] with { Message = $"{alike[0].Message} {others}" };
    }

    [GeneratedRegex("'.*'")]
    private static partial Regex Quotation();

    [GeneratedRegex(@"(?<![\p{L}_\d])-?\d[\d.,]*(e[-+]?\d+)?")]
    private static partial Regex Number();
}
