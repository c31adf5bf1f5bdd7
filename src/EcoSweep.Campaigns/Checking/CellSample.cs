using EcoSweep.Campaigns.Designs;

namespace EcoSweep.Campaigns.Checking;

/// <summary>Chooses the cells of a crossed design that are checked before it runs.</summary>
internal static class CellSample
{
    /// <summary>Up to this many cells, every one is checked.</summary>
    public const int Exhaustive = 4_000;

    private const int Scattered = 1_000;

    public static IEnumerable<int[]> Of(Design design, CrossedLayout layout)
    {
        if (HasEveryCell(design))
        {
            return Enumerable.Range(0, design.CellCount).Select(design.Levels);
        }

        // Steps of the golden ratio spread evenly over the cells, and fall in step with no factor.
        int[][] scattered = [.. Enumerable.Range(0, Scattered)
            .Select(step => design.Levels((int)(step * 0.6180339887498949 % 1 * design.CellCount)))];
        var chosen = Combinations(Notable(design))
            .Concat(EveryLevel(design, scattered))
            .Concat(
                design.Overrides.Where(rule => rule.Where.When is not null).SelectMany(rule => FirstMatch(design, rule.Where)))
            .Concat(design.Overrides.Select(
                rule => scattered[0].Select((level, factor) => rule.Where.Levels[factor]?[0] ?? level).ToArray()));
        return chosen.Where(levels => !layout.Exclusions.Any(rule => rule.Matches(levels))).Concat(scattered);
    }

    /// <summary>Of a runs table, every row is checked.</summary>
    public static bool HasEveryCell(Design design) => design.Layout is not CrossedLayout || design.CellCount <= Exhaustive;

    /// <summary>Whether each setting meets, in some checked cell, every other that it meets in any.</summary>
    public static bool StandsForAll(Design design) => HasEveryCell(design)
        || (design.Layout is CrossedLayout { Exclusions: [] }
            && design.Conditions.All(rule => rule.When is null)
            && Notable(design).Aggregate(1.0, (product, levels) => product * levels.Length) <= Exhaustive);

    /// <summary>The first cell that a condition selects, if there is any.</summary>
    public static IEnumerable<int[]> FirstMatch(Design design, Condition condition) =>
        Enumerable.Range(0, design.CellCount).Select(design.Levels).Where(levels => condition.Matches(levels)).Take(1);

    private static int[][] Notable(Design design) =>
        [.. design.Factors.Select(
            (factor, index) => Notable(factor, design.Conditions.SelectMany(rule => rule.Levels[index] ?? [])))];

    /// <summary>Every level of a categorical factor; of a numeric one the extremes, and those that rules name.</summary>
    private static int[] Notable(Factor factor, IEnumerable<int> named)
    {
        var all = Enumerable.Range(0, factor.Levels.Count);
        IEnumerable<int> notable = !factor.IsNumeric ? all
            : factor.IsRange ? [0, Math.Min(1, factor.Levels.Count - 1), factor.Levels.Count - 1]
            : [all.MinBy(level => factor.Levels[level].Number), all.MaxBy(level => factor.Levels[level].Number)];
        return [.. notable.Concat(named).Distinct()];
    }

    private static IEnumerable<int[]> Combinations(int[][] levels)
    {
        var count = levels.Aggregate(1L, (product, choices) => product * choices.Length);
        var taken = Math.Min(count, Exhaustive);
        for (var step = 0L; step < taken; step++)
        {
            var rest = step * count / taken;
            var cell = new int[levels.Length];
            for (var factor = 0; factor < levels.Length; factor++)
            {
                (rest, var choice) = Math.DivRem(rest, levels[factor].Length);
                cell[factor] = levels[factor][choice];
            }

            yield return cell;
        }
    }

    private static IEnumerable<int[]> EveryLevel(Design design, int[][] backgrounds)
    {
        foreach (var (index, factor) in design.Factors.Index().Where(factor => !factor.Item.IsRange))
        {
            for (var level = 0; level < factor.Levels.Count; level++)
            {
                int[] cell = [.. backgrounds[level % backgrounds.Length]];
                cell[index] = level;
                yield return cell;
            }
        }
    }
}
