using EcoSweep.Campaigns.Toml;
using EcoSweep.Contracts;

namespace EcoSweep.Cli.Terminal;

/// <summary>Prints aligned columns as plain text. On a terminal the last one wraps; in a pipe each row is one line.</summary>
internal static class TextColumns
{
    private const int NarrowestWrap = 30;

    public static void Print(IEnumerable<string[]> rows, string indent = "  ")
    {
        var safe = rows.Select(row => row.Select(Printable.Text).ToArray()).ToList();
        foreach (var row in safe)
        {
            var start = indent
                + string.Concat(row[..^1].Select((text, column) => text.PadRight(safe.Max(other => other[column].Length) + 2)));
            var room = Console.IsOutputRedirected ? 0 : Console.WindowWidth - start.Length - 1;
            var lines = room >= NarrowestWrap ? Wrap(row[^1], room) : [row[^1]];
            Console.WriteLine((start + string.Join("\n" + new string(' ', start.Length), lines)).TrimEnd());
        }
    }

    private static List<string> Wrap(string text, int width)
    {
        List<string> lines = [];
        foreach (var word in text.Split(' '))
        {
            if (lines is [.., var last] && last.Length + word.Length < width)
            {
                lines[^1] = $"{last} {word}";
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }
}
