using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;

namespace EcoSweep.Campaigns.Checking;

/// <summary>Finds the overrides and exclusions that select no cell.</summary>
internal static class RuleNotes
{
    /// <summary>The rows are those of the runs table before any is excluded; null for a crossed design.</summary>
    public static void OfExclusions(
        IReadOnlyList<Condition> exclusions, IReadOnlyList<Factor> factors, IEnumerable<int[]>? rows, Mistakes mistakes)
    {
        // In a crossed design, every combination of levels is a cell.
        bool Selects(Condition rule) => rows?.Any(levels => rule.Matches(levels))
            ?? (rule.When is null || CountCells(factors, [rule]) < CountCells(factors, []));

        foreach (var rule in exclusions.Where(rule => !Selects(rule)))
        {
            mistakes.Note(rule.Place, $"The exclusion{Spell(rule)} selects no cell. Correct it, or remove it.");
        }
    }

    /// <summary>Those that it has told of.</summary>
    public static List<Override> OfOverrides(Design design, Mistakes mistakes)
    {
        var mayHaveNoCell = design.Layout is not CrossedLayout { Exclusions: [] };
        var idle = design.Overrides
            .Where(rule => rule.Where.When is not null || (mayHaveNoCell && CellSample.HasEveryCell(design)))
            .Where(rule => !CellSample.FirstMatch(design, rule.Where).Any())
            .ToList();
        idle.ForEach(rule => mistakes.Note(
            rule.Where.Place, $"The override{Spell(rule.Where)} selects no cell. Correct it, or remove it."));
        return idle;
    }

    private static int CountCells(IReadOnlyList<Factor> factors, Condition[] exclusions) =>
        new CrossedLayout(factors, exclusions, replicates: 1, Series.Drawn).CellCount;

    private static string Spell(Condition rule) => rule.When is { } formula ? $" with when = \"{formula.Text}\"" : "";
}
