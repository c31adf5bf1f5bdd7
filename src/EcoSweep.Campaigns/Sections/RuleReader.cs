using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Text;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Contracts;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Campaigns.Sections;

/// <summary>Reads [[override]] and [[exclude]].</summary>
/// <remarks>What the overrides set is read first, since their models decide how the columns of a runs table are read.</remarks>
internal sealed class RuleReader
{
    private readonly SettingReader _settings;
    private readonly Mistakes _mistakes;
    private readonly IReadOnlyList<TomlTable> _exclusions;
    private readonly List<(TomlTable Table, List<Setting> Settings)> _overrides;

    public RuleReader(TomlTable document, SettingReader settings, Mistakes mistakes)
    {
        (_settings, _mistakes) = (settings, mistakes);
        _exclusions = Rules(document, "exclude", []);
        _overrides = [.. Rules(document, "override", ["set"])
            .Select(rule => (rule, settings.ReadAll(rule.Table("set", mistakes))))];
    }

    public IEnumerable<Setting> Settings => _overrides.SelectMany(rule => rule.Settings);

    /// <summary>Whether a factor is missing because of a mistake that is already reported.</summary>
    public Func<string, bool> IsUnreadable { get; set; } = _ => false;

    public List<Condition> Exclusions(IReadOnlyList<Factor> factors) =>
        [.. _exclusions.Select(rule => Where(rule, factors)).OfType<Condition>()];

    public List<Override> Overrides(IReadOnlyList<Factor> factors)
    {
        foreach (var setting in Settings.Where(
            setting => factors.Any(factor => factor.ShowsValues && factor.Name == setting.Name)))
        {
            _mistakes.Add(
                setting.Place, $"{setting.Name} is a column of the results, which would then show a value that was not run. "
                + "Override only what named levels or [parameters] set.");
        }

        List<Override> sound = [];
        foreach (var (table, set) in _overrides)
        {
            if (Where(table, factors) is { } where)
            {
                sound.Add(new Override(where, set));
            }
        }

        _settings.HasDropped |= sound.Count < _overrides.Count;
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

    private IReadOnlyList<TomlTable> Rules(TomlTable document, string kind, string[] otherKeys)
    {
        var rules = document.Tables(kind, _mistakes);
        if (rules.Count > Limits.Rules)
        {
            _mistakes.Add(rules[Limits.Rules].Place,
                $"The limit is {Numbers.Grouped(Limits.Rules)} [[{kind}]] tables. A runs table can list any design.");
            return [];
        }

        foreach (var rule in rules)
        {
            string[] keys = ["where", "when", .. otherKeys];
            rule.AllowOnly(keys, _mistakes);
            var isMisspelt = rule.Entries.Any(entry => !keys.Contains(entry.Key));
            var needed = rule["when"] is null || rule["where"] is not null ? ["where", .. otherKeys] : otherKeys;
            foreach (var key in needed.Where(key => rule[key] is TomlTable { Entries: [] } || (rule[key] is null && !isMisspelt)))
            {
                var other = key == "where" ? " For a condition between numeric factors, write when = \"FORMULA\"." : "";
                _mistakes.Add(rule.Place, $"This [[{kind}]] needs {key} = {{ name = value }}.{other}");
            }
        }

        return rules;
    }

    /// <summary>Null after a mistake.</summary>
    private Condition? Where(TomlTable rule, IReadOnlyList<Factor> factors)
    {
        if (rule["when"] is null)
        {
            return ChosenLevels(rule, factors);
        }

        var chosen = rule["where"] is null
            ? new Condition(new int[]?[factors.Count]) { Place = rule.Place }
            : ChosenLevels(rule, factors);
        return When(rule, factors) is { } formula && chosen is not null ? chosen with { When = formula } : null;
    }

    private FactorFormula? When(TomlTable rule, IReadOnlyList<Factor> factors)
    {
        if (rule.Text("when", _mistakes) is not { } text)
        {
            return null;
        }

        string[] numeric = [.. factors.Where(factor => factor.IsNumeric).Select(factor => factor.Name)];
        var written = (TomlText)rule["when"]!;
        var expression = FormulaParser.Parse(text, numeric, out var error);
        if (error?.Misspelling is var (given, known) && (!IsUnreadable(given) || factors.Any(factor => factor.Name == given)))
        {
            var advice = factors.Any(factor => factor.Name == given) ? " Choose levels of other factors with where." : "";
            var message = $"when takes numeric factors. {error.Message}{Spelling.Hint(given, known)}{advice}";
            _mistakes.Add(written.PlaceOf(error.Column), message);
        }
        else if (error is { Misspelling: null })
        {
            _mistakes.Add(written.PlaceOf(error.Column), error.Message);
        }
        else if (expression is { Names.Count: 0 })
        {
            _mistakes.Add(written.Place, "when names no factor, so it selects every cell or none.");
        }

        return expression is { Names.Count: > 0 } ? new FactorFormula(text, factors) : null;
    }

    private Condition? ChosenLevels(TomlTable rule, IReadOnlyList<Factor> factors)
    {
        if (rule.Table("where", _mistakes) is not { Entries.Count: > 0 } where)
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
                    _mistakes.Add(place, "where selects cells by their factors, "
                        + $"and {Printable.Quoted(key)} is not one.{Spelling.Hint(key, names)}");
                }

                continue;
            }

            var factor = names.IndexOf(name);
            int[] chosen = [.. node.OneOrMany().Select(item => LevelOf(factors[factor], item, _mistakes)).Distinct().Order()];
            if (chosen.Length == 0)
            {
                _mistakes.Add(node.Place, "An empty list selects no cell. Name at least one level.");
            }

            isSound &= chosen is [>= 0, ..];
            levels[factor] = chosen;
        }

        return isSound ? new Condition(levels) { Place = rule.Place } : null;
    }
}
