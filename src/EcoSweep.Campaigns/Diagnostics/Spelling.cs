using EcoSweep.Campaigns.Toml;
using EcoSweep.Contracts;

namespace EcoSweep.Campaigns.Diagnostics;

/// <summary>Finds the word that was meant.</summary>
internal static class Spelling
{
    private const int MostListed = 12;

    /// <summary>A name without regard to letter case or to what stands between its words.</summary>
    public static string Fold(string name) =>
        string.Concat(name.Where(letter => !char.IsWhiteSpace(letter) && letter is not ('_' or '-' or '.'))).ToLowerInvariant();

    /// <summary>The known word that is the same, or else the only one that is the same when folded.</summary>
    public static string? Match(string given, IReadOnlyCollection<string> known)
    {
        var folded = Fold(given);
        return known.Contains(given)
            ? given
            : known.Where(word => Fold(word) == folded).Distinct().ToList() is [var only] ? only : null;
    }

    /// <summary>The best guess for a word that is certainly wrong.</summary>
    public static string? Nearest(string given, IEnumerable<string> known) =>
        Within(Math.Max(1, (given.Length + 1) / 3), given, known);

    /// <summary>A stricter guess, for a word that may well be meant as it stands.</summary>
    public static string? NearMiss(string given, IEnumerable<string> known) =>
        given.Length < 4 ? null : Within(given.Length < 9 ? 1 : 2, given, known.Where(word => word.Length >= 4));

    /// <summary>" Did you mean ...?", or else the choices if they are few, to end a message with.</summary>
    public static string Hint(string given, IReadOnlyCollection<string> known) =>
        Nearest(given, known) is { } meant ? $" Did you mean {Printable.Quoted(meant)}?"
        : known.Count is > 0 and <= MostListed ? $" The choices are: {string.Join(", ", known.Select(Printable.Text))}."
        : "";

    private static string? Within(int edits, string given, IEnumerable<string> known)
    {
        var folded = Fold(given);
        return known
            .Where(word => Math.Abs(Fold(word).Length - folded.Length) <= edits && word.Length <= Limits.NameLength)
            .Select(word => (Word: word, Edits: Distance(folded, Fold(word))))
            .Where(guess => guess.Edits <= edits && guess.Edits < folded.Length)
            .OrderBy(guess => guess.Edits)
            .Select(guess => guess.Word)
            .FirstOrDefault();
    }

    /// <summary>Insertions, deletions, substitutions and swaps of neighbours (optimal string alignment).</summary>
    private static int Distance(string a, string b)
    {
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                edits[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(
                        Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1, edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
