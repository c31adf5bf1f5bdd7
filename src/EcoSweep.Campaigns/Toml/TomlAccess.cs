using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Text;

namespace EcoSweep.Campaigns.Toml;

/// <summary>
/// Reads keys of an expected type. Each gives null if the key is absent, and also reports a value of another type.
/// </summary>
internal static class TomlAccess
{
    public static string? Text(this TomlTable table, string key, Mistakes mistakes) =>
        table.Expect<TomlText>(key, "text in quotes", mistakes)?.Text;

    public static bool? Flag(this TomlTable table, string key, Mistakes mistakes) =>
        table.Expect<TomlFlag>(key, "true or false", mistakes)?.IsSet;

    public static double? Number(this TomlTable table, string key, Mistakes mistakes)
    {
        if (table[key] is TomlNumber { Amount: var amount } && double.IsFinite(amount))
        {
            return amount;
        }

        table.Refuse(key, "a finite number", mistakes);
        return null;
    }

    public static long? Whole(this TomlTable table, string key, long minimum, long maximum, Mistakes mistakes)
    {
        var whole = table[key] is TomlNumber number
            ? number.Integer ?? (double.IsInteger(number.Amount) && Math.Abs(number.Amount) < 1e15 ? (long)number.Amount : null)
            : null;
        if (whole >= minimum && whole <= maximum)
        {
            return whole;
        }

        var range = maximum == long.MaxValue ? "" : $" from {Numbers.Grouped(minimum)} to {Numbers.Grouped(maximum)}";
        table.Refuse(key, "a whole number" + range, mistakes);
        return null;
    }

    public static TomlTable? Table(this TomlTable table, string key, Mistakes mistakes) =>
        table.Expect<TomlTable>(key, "a table of names and values", mistakes);

    /// <summary>The tables written as [[key]]. A lone [key] counts as one.</summary>
    public static IReadOnlyList<TomlTable> Tables(this TomlTable table, string key, Mistakes mistakes)
    {
        var items = table[key].OneOrMany();
        if (items.Any(item => item is not TomlTable))
        {
            table.Refuse(key, $"written as [[{key}]] tables", mistakes);
        }

        return [.. items.OfType<TomlTable>()];
    }

    public static IReadOnlyList<TomlNode> OneOrMany(this TomlNode? node) => node switch
    {
        null => [],
        TomlList list => list.Items,
        _ => [node],
    };

    /// <summary>Reports every other key.</summary>
    public static void AllowOnly(this TomlTable table, IReadOnlyCollection<string> keys, Mistakes mistakes)
    {
        foreach (var entry in table.Entries.Where(entry => !keys.Contains(entry.Key)))
        {
            mistakes.Unknown(entry.Place, "key", entry.Key, keys);
        }
    }

    private static T? Expect<T>(this TomlTable table, string key, string expected, Mistakes mistakes)
        where T : TomlNode
    {
        if (table[key] is not T)
        {
            table.Refuse(key, expected, mistakes);
        }

        return table[key] as T;
    }

    private static void Refuse(this TomlTable table, string key, string expected, Mistakes mistakes)
    {
        if (table[key] is { } node)
        {
            mistakes.Add(node.Place, $"{key} must be {expected}.");
        }
    }
}
