using System.Text.RegularExpressions;
using EcoSweep.Campaigns.Arrays;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Contracts;

namespace EcoSweep.Campaigns.Sections;

/// <summary>Reads [factors]: lists of values, ranges, folders of files and named levels.</summary>
internal sealed partial class FactorReader(SettingReader settings, Mistakes mistakes)
{
    public List<Factor> ReadAll(TomlTable? table)
    {
        if (table?.Entries.Count > Limits.Factors)
        {
            mistakes.Add(table.Place, $"The limit is {Limits.Factors} factors.");
            settings.HasDropped = true;
            return [];
        }

        List<Factor> factors = [];
        foreach (var entry in table?.Entries ?? [])
        {
            if (Read(entry) is not { Levels.Count: > 0 } factor)
            {
                continue;
            }

            var names = factor.Settings.Select(setting => setting.Name).ToHashSet();
            foreach (var other in factors)
            {
                if (other.Settings.FirstOrDefault(setting => names.Contains(setting.Name)) is { Name: var name })
                {
                    mistakes.Add(entry.Place, $"The factors {other.Name} and {factor.Name} both set {name}. "
                        + "Let one of them set it, and use [[override]] for the exceptions.");
                }
            }

            factors.Add(factor);
        }

        return factors;
    }

    private Factor? Read(TomlEntry entry)
    {
        switch (entry.Value)
        {
            case TomlList { Items: [] } or TomlTable { Entries: [] }:
                mistakes.Add(entry.Value.Place, $"The factor {entry.Key} has no levels. Give at least one, or remove it.");
                return null;
            case TomlTable table when table.Entries.Any(key => RangeReader.Keys.Contains(key.Key) && key.Value is not TomlTable):
                return settings.CheckName(entry) ? ReadRange(entry.Key, table) : null;
            case TomlTable table when ArrayRequest.IsIn(table, ValueReader.Files):
                return settings.CheckName(entry) && ArrayRequest.Read(table, ValueReader.Files, mistakes) is { } pattern
                    ? ReadFiles(entry.Key, pattern)
                    : null;
            case TomlTable table when !IsValue(table):
                return ReadNamed(entry, table);
            default:
                return settings.CheckName(entry) ? ReadValues(entry.Key, entry.Value.OneOrMany()) : null;
        }
    }

    private static bool IsValue(TomlNode node) =>
        node is not TomlTable table
        || ArrayRequest.IsIn(table, ValueReader.File)
        || (table.Entries is [{ Value: not TomlTable } only] && ValueReader.Forms.Contains(only.Key));

    /// <summary>A parameter that is called beta or gamma keeps its name.</summary>
    private bool IsNamedDistribution(TomlNode node) =>
        node is TomlTable { Entries: [{ Value: not TomlTable, Key: var key }] }
        && ValueReader.IsNamedForm(key)
        && !settings.IsKnown(key);

    private Factor ReadValues(string name, IReadOnlyList<TomlNode> nodes)
    {
        List<Setting> values = [];
        HashSet<string> labels = [];
        foreach (var setting in nodes.Select(node => settings.Read(name, node)).OfType<Setting>())
        {
            var label = Level.LabelOf(setting.Value);
            if (labels.Add(label))
            {
                values.Add(setting);
            }
            else
            {
                var advice = label == "0"
                    ? "If these are decimals, write them with a point, as in 0.5."
                    : "For repeats, set replicates.";
                mistakes.Add(setting.Place, $"The factor {name} has the level {Printable.Quoted(label)} twice. {advice}");
            }
        }

        var kind = Factor.KindOf([.. values.Select(setting => setting.Value)]);
        return new Factor(name, kind, [.. values.Select(Level.Of)]) { ShowsValues = true };
    }

    private Factor? ReadRange(string name, TomlTable table)
    {
        if (RangeReader.Read(name, table, Limits.Cells, mistakes) is not { } range)
        {
            return null;
        }

        // Whole ends and a whole step make every level whole; a log range has few whole levels, and is gone through.
        var isWhole = Enumerable.Range(0, range.IsLog ? range.Count : Math.Min(range.Count, 3)).Append(range.Count - 1)
            .All(index => Factor.IsWhole(range.Number(index)));
        settings.Accept(range[0].Settings[0]);
        return new Factor(name, isWhole ? FactorKind.Count : FactorKind.Number, range) { ShowsValues = true };
    }

    /// <summary>
    /// A level is named after its file, without the extension unless that tells two apart. web2 comes before web10.
    /// </summary>
    private Factor ReadFiles(string name, ArrayRequest pattern)
    {
        var paths = settings.Folder.Match(pattern.Written, pattern.Place)
            .OrderBy(path => Digits().Replace(path, number => number.Value.PadLeft(20, '0')), StringComparer.Ordinal)
            .ThenBy(path => path, StringComparer.Ordinal)
            .ToList();
        var areStemsDistinct = paths.DistinctBy(Path.GetFileNameWithoutExtension).Count() == paths.Count;
        List<Level> levels = [];
        foreach (var path in paths)
        {
            if (settings.ReadFile(name, pattern with { Written = path }) is { } array)
            {
                var label = areStemsDistinct ? Path.GetFileNameWithoutExtension(path) : Path.GetFileName(path);
                levels.Add(new Level(label, double.NaN, [new Setting(name, array, pattern.Place)]));
            }
        }

        settings.HasDropped |= levels.Count == 0;
        return new Factor(name, FactorKind.Text, levels) { ShowsValues = true };
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits();

    private Factor ReadNamed(TomlEntry factor, TomlTable table)
    {
        if (IsNamedDistribution(table))
        {
            var name = table.Entries[0].Key;
            mistakes.Note(
                table.Place, $"This is a level that is named {name}, and draws nothing. To draw, write [{{ {name} = ... }}].");
        }

        List<Level> levels = [];
        foreach (var (label, place, node) in table.Entries)
        {
            List<Setting> set = [];
            if (string.IsNullOrWhiteSpace(label))
            {
                mistakes.Add(place, "A level needs a name.");
            }
            else if (!IsValue(node) && !IsNamedDistribution(node))
            {
                set = settings.ReadAll((TomlTable)node);
            }
            else if (!settings.IsKnown(factor.Key))
            {
                mistakes.Add(node.Place, $"A named level says what it sets, as in {label} = {{ parameter = value }}.");
            }
            else if (settings.Read(factor.Key, node) is { } setting)
            {
                set = [setting];
            }

            levels.Add(new Level(label, double.NaN, set));
        }

        return new Factor(factor.Key, FactorKind.Text, levels);
    }
}
