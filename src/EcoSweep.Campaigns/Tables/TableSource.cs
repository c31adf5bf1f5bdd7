using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Input;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Campaigns.Toml;

namespace EcoSweep.Campaigns.Tables;

/// <summary>An entry of [tables]: a file, and how to read its columns.</summary>
/// <param name="Role">Its key.</param>
/// <param name="Written">Its path as the campaign file has it.</param>
/// <param name="File">The file.</param>
internal sealed record TableSource(string Role, string Written, NamedFile File)
{
    public const string RunsKey = "runs";

    public IReadOnlyList<MappedColumn> Columns { get; init; } = [];

    /// <summary>In a table of individuals, the column that was measured. It has a name that no parameter can have.</summary>
    public MappedColumn? Trait { get; init; }

    /// <summary>In a runs table, the labels that stay as they are typed, even if all look like numbers.</summary>
    public IReadOnlyList<TomlText> TextColumns { get; init; } = [];

    /// <summary>Whether the user has said which columns count, so that the others need no second look.</summary>
    public bool IsMapped => Columns.Count > 0 || Trait is not null;

    /// <summary>Null if the section names no such table, or after a mistake.</summary>
    public static TableSource? Read(TomlTable? section, string role, CampaignFolder folder, Mistakes mistakes) =>
        section?[role] switch
        {
            null => null,
            TomlText path => Open(role, path, folder),
            TomlTable entry when entry["file"] is TomlText path => ReadKeys(entry, Open(role, path, folder), mistakes),
            var other => Refuse(role, other.Place, mistakes),
        };

    /// <summary>The entry with one more key, for advice.</summary>
    public string With(string key) => $"{Role} = {{ file = \"{Written}\", {key} }}";

    public string WithColumns(params IEnumerable<(string Name, string Header)> columns) =>
        With($"columns = {{ {string.Join(", ", columns.Select(column => $"{column.Name} = \"{column.Header}\""))} }}");

    private static TableSource? Open(string role, TomlText path, CampaignFolder folder) =>
        folder.Read(role, path.Text, Limits.TableBytes, path.Place) is { } file ? new(role, path.Text, file) : null;

    private static TableSource? ReadKeys(TomlTable entry, TableSource? source, Mistakes mistakes)
    {
        var mistakesBefore = mistakes.Count;
        entry.AllowOnly(source?.Role == RunsKey ? ["file", "columns", "text"] : ["file", "columns", "trait"], mistakes);
        var columns = MappedColumn.ReadAll(entry.Table("columns", mistakes), takesNumbers: false, mistakes);
        var trait = entry.Text("trait", mistakes) is { } header
            ? new MappedColumn($"'{MappedColumn.AsHeader(header)}'", [MappedColumn.AsHeader(header)], entry["trait"]!.Place)
            : null;
        var texts = entry["text"].OneOrMany();
        foreach (var other in texts.Where(item => item is not TomlText))
        {
            mistakes.Add(other.Place, "text takes the names of columns, in quotes.");
        }

        return source is null || mistakes.Count > mistakesBefore
            ? null
            : source with { Columns = columns, Trait = trait, TextColumns = [.. texts.Cast<TomlText>()] };
    }

    private static TableSource? Refuse(string role, Place place, Mistakes mistakes)
    {
        mistakes.Add(place, $"{role} must be a path in quotes, or a table that has one: "
            + $"{{ file = \"{role}.csv\", columns = {{ ... }} }}.");
        return null;
    }
}
