using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Contracts;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace EcoSweep.Campaigns.Toml;

/// <summary>Turns Tomlyn's syntax tree into tables that keep their places.</summary>
internal sealed class TomlReader(string file, Mistakes mistakes)
{
    /// <summary>Tomlyn's default.</summary>
    private const int ParserDepthLimit = 64;

    /// <summary>The document, or null if it is not TOML.</summary>
    public static TomlTable? Read(string text, string file, Mistakes mistakes)
    {
        var reader = new TomlReader(file, mistakes);
        try
        {
            // Keys given twice are found below, where they need not hide the other mistakes.
            var document = SyntaxParser.Parse(text, file, validate: false);
            if (!document.HasErrors)
            {
                return reader.Read(document);
            }

            reader.Report(document.Diagnostics, text);
        }
        catch (TomlException) when (DeepestNesting(text) is { Depth: >= ParserDepthLimit } nesting)
        {
            mistakes.Add(new Place(file, nesting.Line), "Brackets nest too deeply here, and no value needs more "
                + "than a few. Remove the surplus ones, or close those that are open.");
        }
        catch (TomlException error)
        {
            mistakes.Add(new Place(file), "This is not valid TOML. " + error.Message);
        }

        return null;
    }

    /// <summary>The parser does not say where it gave up.</summary>
    private static (int Depth, int Line) DeepestNesting(string text)
    {
        var depth = 0;
        var (deepest, found) = (0, 0);
        var line = 1;
        foreach (var letter in text)
        {
            depth += letter switch { '[' or '{' => 1, ']' or '}' => -1, _ => 0 };
            line += letter == '\n' ? 1 : 0;
            (deepest, found) = depth > deepest ? (depth, line) : (deepest, found);
        }

        return (deepest, found);
    }

    private void Report(DiagnosticsBag diagnostics, string text)
    {
        var lines = text.Split('\n');
        var errors = diagnostics.Where(error => error.Kind == DiagnosticMessageKind.Error)
            .OrderBy(error => error.Span.Start.Offset);
        var isFirst = true;
        foreach (var error in errors.DistinctBy(error => error.Span.Start.Line))
        {
            var line = lines.ElementAtOrDefault(error.Span.Start.Line) ?? "";

            // After a mistake, the parser may stumble over a blank line or a comment on its way back.
            if (isFirst || line.TrimStart() is not ("" or ['#', ..]))
            {
                mistakes.Add(At(error.Span), SyntaxAdvice.For(line) ?? $"This is not valid TOML: {error.Message.TrimEnd('.')}.");
            }

            isFirst = false;
        }
    }

    private TomlTable Read(DocumentSyntax document)
    {
        var root = new TomlTable(new Place(file));
        Fill(root, document.KeyValues);
        foreach (var section in document.Tables)
        {
            var path = Path(section.Name!);
            path[0] = path[0] with { Key = path[0].Key.ToLowerInvariant() };
            var (key, place) = path[^1];
            var table = section is TableArraySyntax ? Append(Descend(root, path.SkipLast(1)), key, place) : Descend(root, path);
            Fill(table, section.Items);
        }

        return root;
    }

    private void Fill(TomlTable table, IEnumerable<KeyValueSyntax> pairs)
    {
        foreach (var pair in pairs)
        {
            var path = Path(pair.Key!);
            Add(Descend(table, path.SkipLast(1)), new TomlEntry(path[^1].Key, path[^1].Place, Read(pair.Value!)));
        }
    }

    private TomlTable Descend(TomlTable table, IEnumerable<(string Key, Place Place)> path)
    {
        foreach (var (key, place) in path)
        {
            table = table[key] switch
            {
                TomlTable inner => inner,
                TomlList { Items: [.., TomlTable last] } => last,
                _ => Add(table, key, new TomlTable(place)),
            };
        }

        return table;
    }

    private TomlTable Append(TomlTable parent, string key, Place place)
    {
        var table = new TomlTable(place);
        (parent[key] as TomlList ?? Add(parent, key, new TomlList(place, []))).Items.Add(table);
        return table;
    }

    private T Add<T>(TomlTable table, string key, T node)
        where T : TomlNode
    {
        Add(table, new TomlEntry(key, node.Place, node));
        return node;
    }

    private void Add(TomlTable table, TomlEntry entry)
    {
        if (!table.TryAdd(entry))
        {
            mistakes.Add(
                entry.Place, $"{Printable.Quoted(entry.Key)} is already given on line {table[entry.Key]!.Place.Line}. Keep one.");
        }
    }

    private TomlNode Read(ValueSyntax value)
    {
        var place = At(value.Span);
        switch (value)
        {
            case IntegerValueSyntax integer:
                return new TomlNumber(place, integer.Value, integer.Value);
            case FloatValueSyntax number:
                // Adding zero turns -0 into 0, which is the same run.
                return new TomlNumber(place, number.Value + 0.0);
            case BooleanValueSyntax flag:
                return new TomlFlag(place, flag.Value);
            case StringValueSyntax text:
                return new TomlText(place, text.Value ?? "", text.Token!.Text!);
            case ArraySyntax array:
                return new TomlList(place, [.. array.Items.Select(item => Read(item.Value!))]);
            case InlineTableSyntax inline:
                var table = new TomlTable(place);
                Fill(table, inline.Items.Select(item => item.KeyValue!));
                return table;
            default:
                var date = ((DateTimeValueSyntax)value).Token!.Text!;
                return new TomlText(place, date, date);
        }
    }

    private List<(string Key, Place Place)> Path(KeySyntax key) =>
    [
        .. key.DotKeys.Select(part => part.Key!).Prepend(key.Key!)
            .Select(
                part => (part is BareKeySyntax bare ? bare.Key!.Text! : ((StringValueSyntax)part).Value ?? "", At(part.Span))),
    ];

    private Place At(SourceSpan span) => new(file, span.Start.Line + 1, span.Start.Column + 1);
}
