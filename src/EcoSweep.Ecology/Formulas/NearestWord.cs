namespace EcoSweep.Ecology.Formulas;

/// <summary>Finds the known word that is fewest slips away from a given one.</summary>
internal static class NearestWord
{
    private const int LongestWord = 100;

    /// <summary>A name without regard to letter case or to what stands between its words.</summary>
    public static string Fold(string name) =>
        string.Concat(name.Where(letter => !char.IsWhiteSpace(letter) && letter is not ('_' or '-' or '.'))
            .Select(letter => LookAlikes.Usual.GetValueOrDefault(letter, letter))).ToLowerInvariant();

    /// <summary>The best guess for a word that is certainly wrong.</summary>
    public static string? To(string given, IEnumerable<string> known) =>
        Within(Math.Max(1, (given.Length + 1) / 3), given, known);

    public static string? Within(int edits, string given, IEnumerable<string> known)
    {
        var folded = Fold(given);
        return known
            .Where(word => Math.Abs(Fold(word).Length - folded.Length) <= edits && word.Length <= LongestWord)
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
