using System.Text;
using System.Text.Unicode;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;

namespace EcoSweep.Campaigns.Input;

/// <summary>The one place where the bytes of users' files become text.</summary>
internal static class TextDecoding
{
    private const char Undecodable = '\ufffd';

    /// <summary>The text with \n for line ends, or null after a mistake.</summary>
    public static string? Decode(byte[] bytes, string file, Mistakes mistakes)
    {
        var marked = Marked(bytes) ?? Unmarked(bytes);
        var text = Tidy((marked ?? Encoding.UTF8).GetString(bytes));
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            mistakes.Add(PlaceOf(file, text, text.IndexOf('\0')),
                "A zero byte shows that this is not text. Save the file as plain text in UTF-8.");
            return null;
        }

        var damaged = text.IndexOf(Undecodable);
        if (damaged < 0 || Utf8.IsValid(bytes))
        {
            return text;
        }

        // Western text has its accents one or two at a time; other scripts have whole words of them.
        var place = PlaceOf(file, text, damaged);
        var sound = text.Count(letter => letter is > '\u007f' and not Undecodable);
        var isWestern = marked is null && sound < text.Count(Undecodable.Equals) && !HasForeignWord(bytes);
        if (!isWestern)
        {
            mistakes.Add(place, "This line is not UTF-8, and the file does not say which code page it is in. Save it as UTF-8.");
            return null;
        }

        text = Tidy(CodePagesEncodingProvider.Instance.GetEncoding(1252)!.GetString(bytes));
        var word = WordAt(text, text.AsSpan().IndexOfAnyExceptInRange('\0', '\u007f'));
        mistakes.Note(place.ToString(),
            $"Not UTF-8, so read as Windows-1252. If {Printable.Quoted(word)} looks wrong, save the file as UTF-8.");
        return text;
    }

    private static string Tidy(string text) => Accents.Join(text)
        .TrimStart('\ufeff')
        .TrimEnd('\u001a')
        .Replace("\r\r\n", "\n", StringComparison.Ordinal)
        .Replace("\r\n", "\n", StringComparison.Ordinal)
        .Replace('\r', '\n')
        .Replace('\u00a0', ' ');

    private static bool HasForeignWord(byte[] bytes)
    {
        var inRow = 0;
        return bytes.Any(code => (inRow = code > 0x7f ? inRow + 1 : 0) >= 3);
    }

    private static Place PlaceOf(string file, string text, int index) => new(file, text.AsSpan(0, index).Count('\n') + 1);

    private static string WordAt(string text, int index)
    {
        var (start, end) = (index, index + 1);
        while (start > 0 && char.IsLetter(text[start - 1]))
        {
            start--;
        }

        while (end < text.Length && char.IsLetter(text[end]))
        {
            end++;
        }

        return text[start..end];
    }

    private static Encoding? Marked(byte[] bytes) => bytes switch
    {
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    // In UTF-16, every other byte of Latin text is zero.
    private static Encoding? Unmarked(byte[] bytes) => bytes switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };
}
