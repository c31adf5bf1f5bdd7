using System.Text;

namespace EcoSweep.Contracts;

/// <summary>Keeps users' text from steering a terminal.</summary>
internal static class Printable
{
    /// <summary>One line, with control characters and direction overrides spelled out.</summary>
    public static string Text(string text)
    {
        if (!text.Any(Steers))
        {
            return text;
        }

        var safe = new StringBuilder();
        foreach (var letter in text)
        {
            safe.Append(Steers(letter) ? $"\\u{(int)letter:x4}" : letter.ToString());
        }

        return safe.ToString();
    }

    public static string Lines(string text) => string.Join('\n', text.ReplaceLineEndings("\n").Split('\n').Select(Text));

    /// <summary>Text in quotes for a message, cut short if it is long.</summary>
    public static string Quoted(string text) => $"'{Text(text.Length > 80 ? text[..77] + "..." : text)}'";

    private static bool Steers(char letter) =>
        char.IsControl(letter) || letter is (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
