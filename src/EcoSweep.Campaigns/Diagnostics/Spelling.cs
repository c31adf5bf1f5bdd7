using EcoSweep.Campaigns.Toml;
using EcoSweep.Contracts;
using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Campaigns.Diagnostics;

/// <summary>Finds the word that was meant.</summary>
internal static class Spelling
{
    private const int MostListed = 12;

    /// <summary>A name without regard to letter case or to what stands between its words.</summary>
    public static string Fold(string name) => NearestWord.Fold(name);

    /// <summary>The known word that is the same, or else the only one that is the same when folded.</summary>
    public static string? Match(string given, IReadOnlyCollection<string> known)
    {
        var folded = Fold(given);
        return known.Contains(given)
            ? given
            : known.Where(word => Fold(word) == folded).Distinct().ToList() is [var only] ? only : null;
    }

    /// <summary>The best guess for a word that is certainly wrong.</summary>
    public static string? Nearest(string given, IEnumerable<string> known) => NearestWord.To(given, known);

    /// <summary>A stricter guess, for a word that may well be meant as it stands.</summary>
    public static string? NearMiss(string given, IEnumerable<string> known) =>
        given.Length < 4 ? null : NearestWord.Within(given.Length < 9 ? 1 : 2, given, known.Where(word => word.Length >= 4));

    /// <summary>" Did you mean ...?", or else the choices if they are few, to end a message with.</summary>
    public static string Hint(string given, IReadOnlyCollection<string> known) =>
        Nearest(given, known) is { } meant ? $" Did you mean {Printable.Quoted(meant)}?"
        : known.Count is > 0 and <= MostListed ? $" The choices are: {string.Join(", ", known.Select(Printable.Text))}."
        : "";
}
