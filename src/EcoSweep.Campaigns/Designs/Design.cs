using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Designs;

/// <summary>What a campaign asks for, with every name resolved. It needs no model to be listed or labelled.</summary>
internal sealed record Design(IReadOnlyList<Factor> Factors, ILayout Layout)
{
    public long Seed { get; init; } = 1;

    /// <summary>Whether a replicate has the same draws in every cell.</summary>
    public bool IsPaired { get; init; } = true;

    /// <summary>How many of each cell's first runs are checked at a tighter tolerance.</summary>
    public int ChecksPerCell { get; init; }

    public bool HasChecks => ChecksPerCell > 0;

    /// <summary>What every cell starts from: the model, [constants] and [parameters].</summary>
    public IReadOnlyList<Setting> Common { get; init; } = [];

    /// <summary>The names among the settings that are constants.</summary>
    public IReadOnlyList<string> Constants { get; init; } = [];

    public IReadOnlyList<Override> Overrides { get; init; } = [];

    /// <summary>The starting communities of the species table.</summary>
    public IReadOnlyList<SpeciesTable> Communities { get; init; } = [];

    /// <summary>
    /// For each series, what it takes over from an earlier run. Empty unless the campaign goes on from another.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<Setting>> Starts { get; init; } = [];

    public Sample? Sample { get; init; }

    /// <summary>Those that are not sampled. They come first.</summary>
    public IReadOnlyList<Factor> ChosenFactors => [.. Factors.SkipLast(Sample?.Parameters.Count ?? 0)];

    /// <summary>Whether its cells are the rows of a table, whose columns need not be crossed.</summary>
    public bool IsListed => Layout is not CrossedLayout && Sample is null;

    /// <summary>What any cell may be given. The two ends stand for a range.</summary>
    public IEnumerable<Setting> AllSettings =>
        Common.Concat(Factors.SelectMany(factor => factor.Settings)).Concat(Overrides.SelectMany(rule => rule.Settings));

    /// <summary>Those of its exclusions that it still knows, and those of its overrides.</summary>
    public IEnumerable<Condition> Conditions =>
        ((Layout as CrossedLayout)?.Exclusions ?? []).Concat(Overrides.Select(rule => rule.Where));

    public int CellCount => Layout.CellCount;

    public int SeriesCount => Layout.SeriesCount;

    /// <summary>The rows of a complete runs.csv. Rows that turn out the same are computed once.</summary>
    public long RunCount => Layout.RunCount;

    /// <summary>For each factor, the index of the cell's level.</summary>
    public int[] Levels(int cell) => Layout.Levels(cell);

    public Series Series(int index) => Layout.Series(index);

    public int RunsIn(int cell) => Layout.SeriesIn(cell).Sum(index => Series(index).Replicates);

    /// <summary>"model = evo, omega = 0.1"; empty without factors.</summary>
    public string Describe(int cell) => Describe(Levels(cell));

    public string Describe(int[] levels) => string.Join(", ", Factors
        .Select((factor, index) => (factor.Name, Label: factor.Levels[levels[index]].ShortLabel))
        .Where(level => level.Label != "")
        .Select(level => $"{level.Name} = {level.Label}"));

    /// <summary>The settings in force at these levels: factors win over the common ones, and overrides over both.</summary>
    public List<Setting> Settings(int[] levels)
    {
        List<Setting> settings = new(Common.Count + levels.Length);
        settings.AddRange(Common);
        for (var factor = 0; factor < levels.Length; factor++)
        {
            Apply(Factors[factor].Levels[levels[factor]].Settings, settings);
        }

        for (var rule = 0; rule < Overrides.Count; rule++)
        {
            if (Overrides[rule].Where.Matches(levels))
            {
                Apply(Overrides[rule].Settings, settings);
            }
        }

        return settings;
    }

    /// <summary>Those of its cell, and over them what it takes over.</summary>
    public List<Setting> Settings(int[] levels, int series)
    {
        var settings = Settings(levels);
        Apply(Starts is [] ? [] : Starts[series], settings);
        return settings;
    }

    private static void Apply(IReadOnlyList<Setting> changes, List<Setting> settings)
    {
        for (var change = 0; change < changes.Count; change++)
        {
            var index = 0;
            while (index < settings.Count && settings[index].Name != changes[change].Name)
            {
                index++;
            }

            if (index < settings.Count)
            {
                settings[index] = changes[change];
            }
            else
            {
                settings.Add(changes[change]);
            }
        }
    }
}
