using EcoSweep.Campaigns.Arrays;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Ecology;
using EcoSweep.Numerics.Sampling;

namespace EcoSweep.Campaigns.Sections;

/// <summary>Reads what a parameter is set to. Whether it suits the parameter is for the models to say.</summary>
internal static class ValueReader
{
    public const string Formula = "formula";
    public const string File = "file";

    /// <summary>The key of a factor with a level for each of many files.</summary>
    public const string Files = "files";

    /// <summary>The keys of the values that are written as a table.</summary>
    public static IReadOnlyList<string> Forms { get; } = ["uniform", "normal", "log_uniform", "spaced", Formula, File];

    /// <summary>The further distributions, which model files have too.</summary>
    private static IEnumerable<Distribution> NamedForms => Distributions.All.Where(each => !Forms.Contains(each.Name));

    /// <summary>Whether a key names one of those.</summary>
    public static bool IsNamedForm(string key) => NamedForms.Any(each => each.Name == key);

    public static Value? Read(TomlNode node, Mistakes mistakes)
    {
        switch (node)
        {
            case TomlNumber number:
                return number.Amount;
            case TomlFlag flag:
                return flag.IsSet;
            case TomlText text:
                return text.Text;
            case TomlList { Items.Count: > 0 } list when list.Items.All(item => item is TomlNumber):
                return new Value.List([.. list.Items.Cast<TomlNumber>().Select(number => number.Amount)]);
            case TomlList:
                mistakes.Add(
                    node.Place, "A list here gives one number for each species. To try several values, put it under [factors].");
                return null;
            case TomlTable { Entries: [{ Key: Formula }] } table:
                return table.Text(Formula, mistakes) is { } formula ? new Value.Formula(formula) : null;
            case TomlTable { Entries: [{ Key: File }] } table:
                // It names a level here, by the path that is its label.
                return table.Text(File, mistakes) is { } path ? new Value.Choice(path) : null;
            case TomlTable table when table[Files] is not null:
                mistakes.Add(
                    node.Place, $"{Files} makes a level of each file: put it under [factors]. For one file, write {File}.");
                return null;
            case TomlTable table when table[File] is TomlText:
                ArrayRequest.CheckKeys(table, File, mistakes);
                return null;
            case TomlTable table when table["from"] is not null:
                mistakes.Add(
                    node.Place, "A range is a factor of its own: put it under [factors]. Over species, use spaced = [from, to].");
                return null;
            case TomlTable { Entries: [var entry] }:
                return Distribution(entry, mistakes);
            default:
                mistakes.Add(node.Place, $"Give exactly one of {string.Join(", ", Forms)}, as in {{ uniform = [0.1, 0.2] }}.");
                return null;
        }
    }

    /// <summary>One argument needs no brackets.</summary>
    private static Value.Distribution? NamedDistribution(TomlEntry entry, Mistakes mistakes)
    {
        var wanted = Distributions.Named(entry.Key)!.Arguments;
        var given = entry.Value is TomlList list ? list.Items : [entry.Value];
        if (given.Count != wanted.Length || !given.All(item => item is TomlNumber))
        {
            mistakes.Add(
                entry.Value.Place, $"{entry.Key} takes [{string.Join(", ", wanted)}], as numbers with a point for decimals.");
            return null;
        }

        return new(entry.Key, [.. given.Cast<TomlNumber>().Select(number => number.Amount)]);
    }

    private static Value? Distribution(TomlEntry entry, Mistakes mistakes)
    {
        if (IsNamedForm(entry.Key))
        {
            return NamedDistribution(entry, mistakes);
        }

        if (!Forms.Contains(entry.Key))
        {
            mistakes.Unknown(entry.Place, "kind of value", entry.Key, [.. Forms, .. NamedForms.Select(each => each.Name)]);
            return null;
        }

        if (entry.Value is not TomlList { Items: [TomlNumber { Amount: var first }, TomlNumber { Amount: var second }] })
        {
            var pair = entry.Key == "normal" ? "[mean, standard deviation]" : "[from, to]";
            mistakes.Add(entry.Value.Place, $"{entry.Key} takes two numbers, {pair}, with a point for decimals.");
            return null;
        }

        return entry.Key switch
        {
            "uniform" => new Value.Uniform(first, second),
            "normal" => new Value.Normal(first, second),
            "log_uniform" => new Value.LogUniform(first, second),
            _ => new Value.Spaced(first, second),
        };
    }
}
