using EcoSweep.Campaigns.Diagnostics;

namespace EcoSweep.Campaigns.Toml;

/// <summary>A value of a campaign file that knows where it stands.</summary>
internal abstract record TomlNode(Place Place);

/// <summary>The integer is there when the number was written as one.</summary>
internal sealed record TomlNumber(Place Place, double Amount, long? Integer = null) : TomlNode(Place);

internal sealed record TomlFlag(Place Place, bool IsSet) : TomlNode(Place);

/// <summary>The token is the string as typed, with its quotes and escapes.</summary>
internal sealed record TomlText(Place Place, string Text, string Token) : TomlNode(Place)
{
    /// <summary>Where a character of the text, counted from 1, stands in the file.</summary>
    public Place PlaceOf(int character)
    {
        var isLong = Token.Length >= 6 && Token[1] == Token[0] && Token[2] == Token[0];
        var at = !isLong ? 1 : Token[3] == '\n' ? 4 : 3;
        for (var passed = 1; at < Token.Length - 1; passed++)
        {
            // A backslash that ends a line stands for nothing, with the white space after it.
            while (IsEscape(at) && char.IsWhiteSpace(Token[at + 1]))
            {
                at = Token.Length - Token.AsSpan(at + 1).TrimStart().Length;
            }

            if (passed >= character)
            {
                break;
            }

            at += !IsEscape(at) ? 1 : Token[at + 1] switch { 'x' => 4, 'u' => 6, 'U' => 10, _ => 2 };
        }

        var before = Token.AsSpan(0, Math.Min(at, Token.Length));
        return before.Contains('\n')
            ? Place with { Line = Place.Line + before.Count('\n'), Column = before.Length - before.LastIndexOf('\n') }
            : Place with { Column = Place.Column + before.Length };
    }

    private bool IsEscape(int at) => Token[0] == '"' && Token[at] == '\\';
}

internal sealed record TomlList(Place Place, List<TomlNode> Items) : TomlNode(Place);

/// <summary>The place is that of the key.</summary>
internal sealed record TomlEntry(string Key, Place Place, TomlNode Value);

internal sealed record TomlTable(Place Place) : TomlNode(Place)
{
    private readonly OrderedDictionary<string, TomlEntry> _entries = [];

    /// <summary>In the order of the file.</summary>
    public IReadOnlyList<TomlEntry> Entries => _entries.Values;

    public TomlNode? this[string key] => _entries.GetValueOrDefault(key)?.Value;

    /// <summary>Where one of its keys stands.</summary>
    public Place PlaceOf(string key) => _entries[key].Place;

    public bool TryAdd(TomlEntry entry) => _entries.TryAdd(entry.Key, entry);
}
