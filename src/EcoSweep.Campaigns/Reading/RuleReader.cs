using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Reading;

/// <summary>Reads [[override]] and [[exclude]].</summary>
/// <remarks>What the overrides set is read first, since their models decide how the columns of a runs table are read.</remarks>
internal sealed class RuleReader
{
    private readonly SettingReader settings;
    private readonly Mistakes mistakes;
    private readonly IReadOnlyList<TomlTable> exclusions;
    private readonly List<(TomlTable Table, List<Setting> Settings)> overrides;

    public RuleReader(TomlTable document, SettingReader settings, Mistakes mistakes)
    {
        (this.settings, this.mistakes) = (settings, mistakes);
        exclusions = Rules(document, "exclude", ["where"]);
        overrides = [.. Rules(document, "override", ["where", "set"])
            .Select(rule => (rule, settings.ReadAll(rule.Table("set", mistakes))))];
    }

    public IEnumerable<Setting> Settings => overrides.SelectMany(rule => rule.Settings);

    /// <summary>Whether a factor is missing because of a mistake that is already reported.</summary>
    public Func<string, bool> IsUnreadable { get; set; } = _ => false;

    public List<Condition> Exclusions(IReadOnlyList<Factor> factors) =>
        [.. exclusions.Select(rule => Where(rule, factors)).OfType<Condition>()];

    public List<Override> Overrides(IReadOnlyList<Factor> factors)
    {
        foreach (var setting in Settings.Where(
            setting => factors.Any(factor => factor.ShowsValues && factor.Name == setting.Name)))
        {
            mistakes.Add(
                setting.Place, $"{setting.Name} is a column of the results, which would then show a value that was not run. "
                + "Override only what named levels or [parameters] set.");
        }

        List<Override> sound = [];
        foreach (var (table, set) in overrides)
        {
            if (Where(table, factors) is { } where)
            {
                sound.Add(new Override(where, set));
            }
        }

        settings.HasDropped |= sound.Count < overrides.Count;
        return sound;
    }

    /// <summary>The index of the level that a value names, or -1 after a mistake.</summary>
    public static int LevelOf(Factor factor, TomlNode node, Mistakes mistakes)
    {
        if (ValueReader.Read(node, mistakes) is not { } value)
        {
            return -1;
        }

        var label = Level.LabelOf(value);
        var index = factor.IsNumeric && value is Value.Number number ? factor.IndexOf(number.Amount) : factor.IndexOf(label);
        if (index < 0)
        {
            var hint = factor.Levels is LevelRange range
                ? $" The nearest is {range[range.Nearest((value as Value.Number)?.Amount ?? range.From)].Label}."
                : factor.IsNumeric && factor.Levels.Count <= 12
                    ? $" It has {string.Join(", ", factor.Levels.Select(level => level.Label))}."
                : Spelling.Hint(label, [.. factor.Levels.Select(level => level.Label)]);
            mistakes.Add(node.Place, $"The factor {factor.Name} has no level {Printable.Quoted(label)}.{hint}");
        }

        return index;
    }

    private IReadOnlyList<TomlTable> Rules(TomlTable document, string kind, string[] keys)
    {
        var rules = document.Tables(kind, mistakes);
        if (rules.Count > Limits.Rules)
        {
            mistakes.Add(rules[Limits.Rules].Place,
                $"The limit is {Numbers.Grouped(Limits.Rules)} [[{kind}]] tables. A runs table can list any design.");
            return [];
        }

        foreach (var rule in rules)
        {
            rule.AllowOnly(keys, mistakes);
            var isMisspelt = rule.Entries.Any(entry => !keys.Contains(entry.Key));
            foreach (var key in keys.Where(key => rule[key] is TomlTable { Entries: [] } || (rule[key] is null && !isMisspelt)))
            {
                mistakes.Add(rule.Place, $"This [[{kind}]] needs {key} = {{ name = value }}.");
            }
        }

        return rules;
    }

    private Condition? Where(TomlTable rule, IReadOnlyList<Factor> factors)
    {
        if (rule.Table("where", mistakes) is not { Entries.Count: > 0 } where)
        {
            return null;
        }

        List<string> names = [.. factors.Select(factor => factor.Name)];
        var levels = new int[]?[factors.Count];
        var isSound = true;
        foreach (var (key, place, node) in where.Entries)
        {
            if (Spelling.Match(key, names) is not { } name)
            {
                isSound = false;
                if (!IsUnreadable(key))
                {
                    mistakes.Add(place, "where selects cells by their factors, "
                        + $"and {Printable.Quoted(key)} is not one.{Spelling.Hint(key, names)}");
                }

                continue;
            }

            var factor = names.IndexOf(name);
            int[] chosen = [.. node.OneOrMany().Select(item => LevelOf(factors[factor], item, mistakes)).Distinct().Order()];
            if (chosen.Length == 0)
            {
                mistakes.Add(node.Place, "An empty list selects no cell. Name at least one level.");
            }

            isSound &= chosen is [>= 0, ..];
            levels[factor] = chosen;
        }

        return isSound ? new Condition(levels) : null;
    }
}
