using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Reading;
using EcoSweep.Campaigns.Results;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Presentation;

/// <summary>A column of the result tables, as named at one place in the file. Without a factor, it is a result.</summary>
internal sealed record NamedColumn(string Name, Factor? Factor, bool IsNumeric, Place Place = default)
{
    public bool IsFactor => Factor is not null;

    public bool IsNumericResult => !IsFactor && IsNumeric;

    public int LevelCount(IEnumerable<LevelChoice> where) =>
        where.FirstOrDefault(choice => choice.Factor == Name)?.Levels.Count ?? Factor?.Levels.Count ?? 0;
}

/// <summary>Reads the names of columns and levels in [[figure]] and [[contrast]] tables.</summary>
internal sealed class ColumnReader
{
    private readonly Mistakes _mistakes;
    private readonly OrderedDictionary<string, NamedColumn> _columns = [];
    private readonly bool _isDesignBroken;

    public ColumnReader(Campaign campaign, Mistakes mistakes)
    {
        (Campaign, _mistakes, _isDesignBroken) = (campaign, mistakes, mistakes.Count > 0);
        var factors = campaign.Design.Factors.Append(Replicates(campaign.Design));
        IEnumerable<NamedColumn> all =
        [
            .. factors.Select(factor => new NamedColumn(factor.Name, factor, factor.IsNumeric)),
            .. campaign.Measures.Select(measure => Result("", measure)),
            new(ColumnNames.Status, null, false),
            new(ColumnNames.Time, null, true),
            .. campaign.SpeciesColumns.Select(column => Result(FigureRequest.SpeciesPrefix, column)),
        ];
        foreach (var column in all)
        {
            _columns.TryAdd(column.Name, column);
        }
    }

    public Campaign Campaign { get; }

    /// <summary>Counts the mistakes so far, and the names that went unreported because they follow from an earlier one.</summary>
    public int Doubts { get => field + _mistakes.Count; private set => field = value - _mistakes.Count; }

    /// <summary>The names that a formula may use: whatever is a number in some run.</summary>
    public IReadOnlyCollection<string> NumberNames()
    {
        var design = Campaign.Design;
        var values = design.Common
            .Concat(design.Factors.SelectMany(factor => factor.Settings))
            .Concat(design.Overrides.SelectMany(rule => rule.Settings))
            .Select(setting => (setting.Name, setting.Value))
            .Concat(Campaign.Models.SelectMany(model => model.Defaults));
        var numeric = _columns.Values.Where(column => column.IsNumeric && !column.Name.Contains('.'));
        return
        [
            .. numeric.Select(column => column.Name)
                .Union(values.Where(given => given.Value is Value.Number).Select(given => given.Name)),
        ];
    }

    public NamedColumn? One(TomlTable table, string key) =>
        table.Text(key, _mistakes) is { } name ? Find(name, table[key]!.Place) : null;

    public List<NamedColumn> Many(TomlTable table, string key, int most)
    {
        var items = table[key].OneOrMany();
        if (table[key] is { } node && (items.Count == 0 || items.Count > most || items.Any(item => item is not TomlText)))
        {
            _mistakes.Add(node.Place, $"{key} must be a name in quotes, or a list of 1 to {most} names.");
            return [];
        }

        List<NamedColumn> found = [.. items.Cast<TomlText>().Select(item => Find(item.Text, item.Place)).OfType<NamedColumn>()];
        foreach (var repeat in found.Except(found.DistinctBy(column => column.Name)))
        {
            _mistakes.Add(repeat.Place, $"{key} has {repeat.Name} twice.");
        }

        return found;
    }

    /// <summary>A table such as <c>{ model = ["a", "b"], omega = 0.1 }</c>.</summary>
    public List<LevelChoice> Choices(TomlTable table, string key)
    {
        List<LevelChoice> choices = [];
        foreach (var (name, place, node) in table.Table(key, _mistakes)?.Entries ?? [])
        {
            if (FactorOf(Find(name, place), key) is not { } factor)
            {
                continue;
            }

            if (node.OneOrMany().Count == 0)
            {
                _mistakes.Add(node.Place, "An empty list selects no cell. Name at least one level.");
            }

            var levels = node.OneOrMany().Select(item => Level(factor, item)).OfType<string>();
            choices.Add(new LevelChoice(factor.Name, [.. levels.Distinct()]));
        }

        return choices;
    }

    /// <summary>A table such as <c>{ omega = "Niche width" }</c>.</summary>
    public Dictionary<string, string> Labels(TomlTable table, string key)
    {
        var given = table.Table(key, _mistakes);
        Dictionary<string, string> labels = [];
        foreach (var (name, place, _) in given?.Entries ?? [])
        {
            var isPart = name is FigureRequest.CurveLabel or FigureRequest.SharedAxisLabel;
            if ((isPart ? name : Find(name, place)?.Name) is { } column && given!.Text(name, _mistakes) is { } label)
            {
                labels[column] = label;
            }
        }

        return labels;
    }

    public Factor? FactorOf(NamedColumn? column, string key)
    {
        if (column is { Factor: null })
        {
            var factors = string.Join(", ", _columns.Values.Where(known => known.IsFactor).Select(known => known.Name));
            _mistakes.Add(column.Place, $"{key} takes factors, and {column.Name} is a result. The factors are {factors}.");
        }

        return column?.Factor;
    }

    public string? Level(Factor factor, TomlNode node) =>
        RuleReader.LevelOf(factor, node, _mistakes) is >= 0 and var index ? factor.Levels[index].Label : null;

    private static NamedColumn Result(string prefix, ResultColumn column) =>
        new(prefix + column.Name, null, column.Kind is ColumnKind.Number or ColumnKind.Count);

    private static Factor Replicates(Design design)
    {
        var last = design.Layout is CrossedLayout crossed
            ? crossed.Replicates
            : Enumerable.Range(0, design.SeriesCount).Select(design.Series)
                .Select(series => series.FirstReplicate + series.Replicates - 1).Append(1).Max();
        IReadOnlyList<Level> levels = last > 1
            ? new LevelRange(ColumnNames.Replicate, 1, last, last, IsLog: false)
            : [new Level(null, 1, [])];
        return new Factor(ColumnNames.Replicate, FactorKind.Count, levels);
    }

    private NamedColumn? Find(string name, Place place)
    {
        if (_columns.TryGetValue(Spelling.Match(name, _columns.Keys) ?? name, out var column))
        {
            return column with { Place = place };
        }

        var document = Campaign.Document;
        var mayBeLost = Campaign.Models.Count == 0 || document["tables"] is not null
            || document["factors"] is not TomlTable factors || factors[name] is not null;
        if (_isDesignBroken && mayBeLost)
        {
            Doubts++;
        }
        else if (_columns.ContainsKey(FigureRequest.SpeciesPrefix + name))
        {
            _mistakes.Add(place, $"{name} is no factor or measure here. "
                + $"For the survivors' values, write \"{FigureRequest.SpeciesPrefix}{name}\".");
        }
        else
        {
            _mistakes.Unknown(place, "factor or measure", name, _columns.Keys);
        }

        return null;
    }
}
