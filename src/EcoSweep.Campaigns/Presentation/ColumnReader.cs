using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Sections;
using EcoSweep.Campaigns.Toml;

namespace EcoSweep.Campaigns.Presentation;

/// <summary>Reads the names of columns and levels in [[figure]] and [[contrast]] tables.</summary>
internal sealed class ColumnReader(Campaign campaign, Mistakes mistakes)
{
    private readonly OrderedDictionary<string, NamedColumn> _columns = AvailableColumns.Of(campaign);
    private readonly bool _designHasMistakes = mistakes.Count > 0;
    private int _unreportedNames;

    public Campaign Campaign => campaign;

    /// <summary>In a figure of states, the names of their variables, sets and time need no prefix.</summary>
    public bool PrefersStates { get; set; }

    /// <summary>Whether a measure's name, too, then stands for its values at the recorded times.</summary>
    public bool ReadsCourses { get; set; }

    /// <summary>The mistakes so far, and the unknown names that went unreported because they follow from one of those.</summary>
    public int FaultCount => mistakes.Count + _unreportedNames;

    public NamedColumn? Named(string name) => _columns.GetValueOrDefault(name);

    public NamedColumn? ReadColumn(TomlTable table, string key)
    {
        var name = table.Text(key, mistakes);
        return name is null ? null : Find(name, table[key]!.Place);
    }

    public List<NamedColumn> ReadColumns(TomlTable table, string key, int most)
    {
        if (table[key] is not { } node)
        {
            return [];
        }

        var items = node.OneOrMany();
        if (items.Count == 0 || items.Count > most || items.Any(item => item is not TomlText))
        {
            mistakes.Add(node.Place, $"{key} must be a name in quotes, or a list of 1 to {most} names.");
            return [];
        }

        List<NamedColumn> found = [.. items.Cast<TomlText>().Select(item => Find(item.Text, item.Place)).OfType<NamedColumn>()];
        var firstMentions = found.DistinctBy(column => column.Name);
        foreach (var repeat in found.Except(firstMentions))
        {
            mistakes.Add(repeat.Place, $"{key} has {repeat.Name} twice.");
        }

        return found;
    }

    /// <summary>A table such as <c>{ model = ["a", "b"], omega = 0.1 }</c>.</summary>
    public List<LevelChoice> ReadLevelChoices(TomlTable table, string key)
    {
        List<LevelChoice> choices = [];
        foreach (var (name, place, node) in table.Table(key, mistakes)?.Entries ?? [])
        {
            if (RequireFactor(Find(name, place), key) is not { } factor)
            {
                continue;
            }

            var items = node.OneOrMany();
            if (items.Count == 0)
            {
                mistakes.Add(node.Place, "An empty list selects no cell. Name at least one level.");
            }

            var levels = items.Select(item => ReadLevel(factor, item)).OfType<string>();
            choices.Add(new LevelChoice(factor.Name, [.. levels.Distinct()]));
        }

        return choices;
    }

    /// <summary>A table such as <c>{ omega = "Niche width" }</c>.</summary>
    public Dictionary<string, string> ReadLabels(TomlTable table, string key)
    {
        Dictionary<string, string> labels = [];
        if (table.Table(key, mistakes) is not { } given)
        {
            return labels;
        }

        foreach (var (name, place, _) in given.Entries)
        {
            var isPartOfFigure = name is FigureRequest.CurveLabel or FigureRequest.SharedAxisLabel;
            var labelled = isPartOfFigure ? name : Find(name, place)?.Name;
            if (labelled is not null && given.Text(name, mistakes) is { } label)
            {
                labels[labelled] = label;
            }
        }

        return labels;
    }

    /// <summary>The label of the level that a value names, or null after a mistake.</summary>
    public string? ReadLevel(Factor factor, TomlNode node)
    {
        var index = RuleReader.LevelOf(factor, node, mistakes);
        return index < 0 ? null : factor.Levels[index].Label;
    }

    public Factor? RequireFactor(NamedColumn? column, string key)
    {
        if (column is { IsFactor: false })
        {
            var usable = _columns.Values
                .Where(known => known.IsFactor && (PrefersStates || !FigureRequest.IsOfStates(known.Name)));
            var factors = string.Join(", ", usable.Select(known => known.Name));
            mistakes.Add(column.Place, $"{key} takes factors, and {column.Name} is {column.Role}. The factors are {factors}.");
        }

        return column?.Factor;
    }

    private NamedColumn? Find(string name, Place place)
    {
        if (PrefersStates && Named(FigureRequest.OfStates(name)) is { } ofStates && !MeansOther(name, ofStates, place))
        {
            return ofStates with { Place = place };
        }

        if (Spelling.Match(name, _columns.Keys) is { } known)
        {
            return _columns[known] with { Place = place };
        }

        if (MayBeLostToAnEarlierMistake(name))
        {
            _unreportedNames++;
        }
        else if (_columns.ContainsKey(FigureRequest.SpeciesPrefix + name))
        {
            mistakes.Add(place, $"{name} is no factor or measure here. "
                + $"For the survivors' values, write \"{FigureRequest.SpeciesPrefix}{name}\".");
        }
        else if (_columns.ContainsKey(FigureRequest.StatesPrefix + name))
        {
            mistakes.Add(
                place, $"{name} is no factor or measure here. For the states, write \"{FigureRequest.StatesPrefix}{name}\".");
        }
        else
        {
            mistakes.Unknown(place, "factor or measure", name, _columns.Keys);
        }

        return null;
    }

    /// <summary>
    /// A factor keeps its name against a set, and a measure is one number for a run unless it is drawn over time.
    /// </summary>
    private bool MeansOther(string name, NamedColumn ofStates, Place place)
    {
        if (!ofStates.IsFactor)
        {
            return !ReadsCourses && campaign.Measures.Any(measure => measure.Name == name);
        }

        var isFactor = campaign.Design.Factors.Any(factor => factor.Name == name);
        if (isFactor)
        {
            mistakes.Note(place, $"{name} means the factor here. For the members, write \"{ofStates.Name}\".");
        }

        return isFactor;
    }

    /// <summary>A model, a table or a factor that could not be read takes its columns with it.</summary>
    private bool MayBeLostToAnEarlierMistake(string name)
    {
        var lacksModels = campaign.Models.Count == 0;
        var hasTables = (campaign.Document["tables"] ?? campaign.Document[Sample.Key]) is not null;
        var mayBeFactor = campaign.Document["factors"] is not TomlTable factors || factors[name] is not null;
        return _designHasMistakes && (lacksModels || hasTables || mayBeFactor);
    }
}
