using EcoSweep.Campaigns.Checking;
using EcoSweep.Campaigns.Designs;

namespace EcoSweep.Campaigns.Presentation;

/// <summary>
/// Cells that are compared with one another: those at some level of a factor, and those at its reference level.
/// </summary>
internal sealed record ComparedCells(int[] Cells, int[] References);

/// <summary>Which cells a contrast or a <c>relative_to</c> compares, and what else differs between them.</summary>
internal sealed class LevelComparison
{
    private readonly Design _design;
    private readonly Confounders _confounders;
    private readonly int _factor;
    private readonly int _reference;
    private readonly int[] _levels;
    private readonly Condition _where;

    private LevelComparison(Campaign campaign, LevelChoice reference, LevelChoice? compared, IReadOnlyList<LevelChoice> where)
    {
        _design = campaign.Design;
        _factor = _design.Factors.Index().First(factor => factor.Item.Name == reference.Factor).Index;
        _confounders = new(campaign, _factor);
        _reference = IndicesOf(reference)[0];
        _levels = compared is null
            ? [.. Enumerable.Range(0, _design.Factors[_factor].Levels.Count).Where(level => level != _reference)]
            : IndicesOf(compared);
        _where = new([.. _design.Factors.Select((factor, index) => index == _factor
            ? [.. _levels.Append(_reference).Order()]
            : where.FirstOrDefault(choice => choice.Factor == factor.Name) is { } chosen ? IndicesOf(chosen) : null)]);
    }

    /// <summary>
    /// The factors that are equal among compared cells. A column of a runs table that follows from the compared one, or gives it
    /// away, is not among them, and nor is a sampled parameter.
    /// </summary>
    public IReadOnlyList<int> EqualFactors => field ??=
    [
        .. Enumerable.Range(0, _design.ChosenFactors.Count)
            .Where(other => other != _factor && !(_design.IsListed && IsTied(other))),
    ];

    private IEnumerable<int> Cells => Enumerable.Range(0, _design.CellCount).Where(cell => _where.Matches(_design.Levels(cell)));

    public static LevelComparison Of(Campaign campaign, ContrastRequest contrast) =>
        new(campaign, new(contrast.Factor, [contrast.Minus]), new(contrast.Factor, [contrast.Level]), contrast.Where);

    /// <summary>Null unless the figure is relative to a level of one of the design's factors.</summary>
    public static LevelComparison? Of(Campaign campaign, FigureRequest figure) =>
        figure.RelativeTo is { } reference && campaign.Design.Factors.Any(factor => factor.Name == reference.Factor)
            ? new(campaign, reference, compared: null, figure.Where)
            : null;

    /// <summary>In design order, and only where there is something on both sides.</summary>
    public IEnumerable<ComparedCells> Groups() =>
        Cells.GroupBy(cell => LevelsOf(cell, EqualFactors), SameLevels.Comparer)
            .Select(group => group.ToLookup(cell => _design.Levels(cell)[_factor] == _reference))
            .Where(sides => sides.Count == 2)
            .Select(sides => new ComparedCells([.. sides[false]], [.. sides[true]]));

    /// <summary>What the runs of one group differ in, beside the factor.</summary>
    public IEnumerable<string> AlsoDiffers(ComparedCells group) =>
        _design is { IsListed: false, Overrides: [] }
            ? []
            : group.Cells.GroupBy(cell => _design.Levels(cell)[_factor])
                .SelectMany(cells => _confounders.Between(Starts(cells), Starts(group.References)))
                .Distinct();

    /// <summary>What the runs of any group differ in. Of a large crossed design, a sample is looked at.</summary>
    public List<string> AlsoDiffers() => _design switch
    {
        { IsListed: false, Overrides: [] } => [],
        { Layout: CrossedLayout crossed } =>
            [.. CellSample.Of(_design, crossed).SelectMany(cell => AlsoDiffers(cell, crossed)).Distinct()],
        _ => [.. Groups().SelectMany(AlsoDiffers).Distinct()],
    };

    private List<string> AlsoDiffers(int[] sampled, CrossedLayout layout)
    {
        int[] cell = [.. sampled];
        int[] reference = [.. sampled];
        cell[_factor] = _levels is [var only] ? only : cell[_factor];
        reference[_factor] = _reference;
        var areBothRun = _where.Matches(cell) && !layout.Exclusions.Any(rule => rule.Matches(cell) || rule.Matches(reference));
        return areBothRun ? _confounders.Between([new(cell, layout.Community)], [new(reference, layout.Community)]) : [];
    }

    private List<Confounders.Start> Starts(IEnumerable<int> cells) =>
    [
        .. cells.SelectMany(cell => _design.Layout.SeriesIn(cell).Select(series => _design.Series(series).Community).Distinct()
            .Select(community => new Confounders.Start(_design.Levels(cell), community))),
    ];

    private bool IsTied(int other)
    {
        var pairs = Cells.Select(_design.Levels).Select(levels => (Own: levels[_factor], Other: levels[other])).ToHashSet();
        var others = pairs.DistinctBy(pair => pair.Other).Count();
        return others > 1 && (pairs.Count == others || pairs.Count == pairs.DistinctBy(pair => pair.Own).Count());
    }

    private int[] LevelsOf(int cell, IReadOnlyList<int> factors)
    {
        var levels = _design.Levels(cell);
        return [.. factors.Select(factor => levels[factor])];
    }

    private int[] IndicesOf(LevelChoice choice)
    {
        var labels = choice.Levels.ToHashSet();
        var levels = _design.Factors.First(factor => factor.Name == choice.Factor).Levels;
        return [.. Enumerable.Range(0, levels.Count).Where(level => labels.Contains(levels[level].Label))];
    }
}
