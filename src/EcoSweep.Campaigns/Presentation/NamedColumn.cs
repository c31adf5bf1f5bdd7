using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;

namespace EcoSweep.Campaigns.Presentation;

/// <summary>A column of the result tables, as named at one place in the file. Without a factor, it counts as a result.</summary>
internal sealed record NamedColumn(string Name, Factor? Factor, bool IsNumeric, Place Place = default)
{
    /// <summary>Of one without a factor, what a message says that it is.</summary>
    public string Role { get; init; } = "a result";

    public bool IsFactor => Factor is not null;

    public bool IsNumericResult => !IsFactor && IsNumeric;

    public int LevelCount(IEnumerable<LevelChoice> where) =>
        where.FirstOrDefault(choice => choice.Factor == Name)?.Levels.Count ?? Factor?.Levels.Count ?? 0;
}
