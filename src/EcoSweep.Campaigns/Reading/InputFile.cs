using System.Text;
using System.Text.Unicode;
using EcoSweep.Campaigns.Diagnostics;

namespace EcoSweep.Campaigns.Reading;

/// <summary>The one place where users' files become bytes and text.</summary>
internal static class InputFile
{
    /// <summary>The file's bytes, or null after a mistake at the place that names it.</summary>
    public static byte[]? ReadBytes(string path, int limit, Place named, Mistakes mistakes)
    {
        try
        {
            // Read in pieces, since a pipe has no length to check.
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            var length = file.CanSeek ? file.Length : 0;
            var bytes = new MemoryStream(length <= limit ? (int)length : 0);
            var piece = new byte[1 << 16];
            while (Math.Max(length, bytes.Length) <= limit && file.Read(piece) is > 0 and var count)
            {
                bytes.Write(piece, 0, count);
            }

            if (Math.Max(length, bytes.Length) <= limit)
            {
                return bytes.Length == bytes.Capacity ? bytes.GetBuffer() : bytes.ToArray();
            }

            mistakes.Add(named, $"'{path}' is larger than the limit of {limit >> 20} MiB.");
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            mistakes.Add(named, $"There is no file '{path}'. "
                + (NearestBeside(path) is { } meant ? $"Did you mean '{meant}'?" : "Paths are relative to the campaign file."));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            mistakes.Add(named, Directory.Exists(path) ? $"'{path}' is a folder, not a file." : $"Cannot read '{path}': {error.Message}");
        }

        return null;
    }

    /// <summary>The text with \n for line ends, or null after a mistake.</summary>
    public static string? Decode(byte[] bytes, string file, Mistakes mistakes)
    {
        var encoding = Marked(bytes) ?? Unmarked(bytes);
        var text = (encoding ?? CodePagesEncodingProvider.Instance.GetEncoding(1252)!).GetString(bytes)
            .TrimStart('\ufeff')
            .TrimEnd('\u001a')
            .Replace("\r\r\n", "\n", StringComparison.Ordinal)
            .Replace("\r\n", "\n", StringComparison.Ordinal)
            .Replace('\r', '\n');
        if (text.Contains('\0', StringComparison.Ordinal))
        {
            mistakes.Add(new Place(file), "This is not a text file. Save it as plain text in UTF-8.");
            return null;
        }

        var doubtful = text.AsSpan().IndexOfAnyExceptInRange('\0', '\u007f');
        var damaged = text.IndexOf('\ufffd', StringComparison.Ordinal);
        if (encoding is not null && damaged >= 0 && !(encoding is UTF8Encoding && Utf8.IsValid(bytes)))
        {
            mistakes.Add(new Place(file, LineOf(damaged)), $"This line is not valid {encoding.WebName}, as the rest is. Save the file as UTF-8.");
            return null;
        }

        if (encoding is null)
        {
            var word = string.Concat(text[..doubtful].Reverse().TakeWhile(char.IsLetter).Reverse()) + text[doubtful]
                + string.Concat(text.Skip(doubtful + 1).TakeWhile(char.IsLetter));
            mistakes.Note($"{file}:{LineOf(doubtful)}",
                $"Not UTF-8, so read as Windows-1252. If {Printable.Quoted(word)} looks wrong, save the file as UTF-8.");
        }

        return text;

        int LineOf(int index) => text.AsSpan(0, index).Count('\n') + 1;
    }

    /// <summary>A file in the same folder with nearly this name.</summary>
    public static string? NearestBeside(string path)
    {
        try
        {
            var folder = Path.GetDirectoryName(path) ?? "";
            var names = Directory.EnumerateFiles(folder == "" ? "." : folder).Take(1000).Select(file => Path.GetFileName(file));
            return Spelling.NearMiss(Path.GetFileName(path), names) is { } name ? Path.Combine(folder, name) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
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
        _ => Utf8.IsValid(bytes) ? Encoding.UTF8 : null,
    };
}
