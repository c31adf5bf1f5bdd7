using System.Text.RegularExpressions;
using EcoSweep.Campaigns.Diagnostics;

namespace EcoSweep.Campaigns.Sheets;

/// <summary>What the usual headers of published tables and networks say about their columns.</summary>
internal static partial class HeaderWords
{
    private static readonly string[] PluralEndings = ["", "s", "es"];

    private static readonly string[] OfLinks =
        "from to source target src dst origin destination sender receiver row col column".Split(' ');

    /// <summary>These may as well be the members of a matrix.</summary>
    private static readonly string[] OfRoles =
        ("consumer resource predator prey pred con res plant pollinator animal host parasite "
        + "parasitoid herbivore visitor donor recipient lower higher var node vertex species sp taxon").Split(' ');

    private static readonly string[] OfValues =
        ("value weight w freq frequency count n x strength flow flux visit abundance fraction "
        + "rate intensity probability coefficient effect distance").Split(' ');

    private static readonly string[] OfIds = "id no nr index key code number".Split(' ');
    private static readonly string[] OfContext = "year month day date time site plot replicate type network web".Split(' ');

    private static readonly string[] OfNames = ("name node vertex label member taxon taxa species sp otu asv site plot patch "
        + "sample station group id code").Split(' ');

    /// <summary>Whether a header is a set's name, or its singular.</summary>
    public static bool IsNamedAfter(string header, string set) =>
        Array.Exists(PluralEndings, ending => Spelling.Fold(header) + ending == Spelling.Fold(set));

    /// <summary>As from and node_to are.</summary>
    public static bool IsOfLink(string header) => Mentions(header, OfLinks);

    /// <summary>As those are, and consumer or Var1.</summary>
    public static bool IsOfEnd(string header) => IsOfLink(header) || Mentions(header, OfRoles);

    /// <summary>The same with no further word, unlike consumer_type.</summary>
    public static bool IsOnlyOfEnd(string header) =>
        WordsOf(header).Count(word => word is not ("node" or "name")) == 1 && IsOfEnd(header);

    /// <summary>Whether two headers say which is the row of a matrix and which the column, in this order.</summary>
    public static bool AreRowAndColumn(string first, string second) =>
        (Spelling.Fold(first), Spelling.Fold(second)) is ("i", "j") or ("row", "col" or "column") or ("var1", "var2");

    public static bool IsOfValue(string header) => Mentions(header, OfValues) && !IsOfId(header);

    public static bool IsOfId(string header) => WordsOf(header) is [.., var last] && OfIds.Contains(last);

    /// <summary>Where or when something was seen.</summary>
    public static bool IsOfContext(string header) => Mentions(header, OfContext);

    /// <summary>
    /// Whether it heads the names of a set's members. With a number in it, as sp1 has, it is one of those names.
    /// </summary>
    public static bool IsOfNames(string header, string set) => IsNamedAfter(header, set)
        || (!header.Any(char.IsDigit) && WordsOf(header) is [.., var last] && Array.Exists(
            OfNames, word => IsNamedAfter(word, last)));

    public static bool IsOfGenus(string header) => WordsOf(header).Contains("genus");

    private static bool Mentions(string header, string[] known) =>
        WordsOf(header).Exists(word => known.Contains(word) || known.Contains(word.TrimEnd('s')));

    private static List<string> WordsOf(string header) =>
        MappedColumn.NumberOf(header) is null ? [.. Word().Matches(header).Select(word => word.Value.ToLowerInvariant())] : [];

    [GeneratedRegex(@"\p{Lu}?\p{Ll}+|\p{Lu}+(?!\p{Ll})")]
    private static partial Regex Word();
}
