using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;

namespace EcoSweep.Campaigns.Presentation;

/// <summary>A column of the result tables, as named at one place in the file. Without a factor, it is a result.</summary>
internal sealed record NamedColumn(string Name, Factor? Factor, bool IsNumeric, Place Place = default)
{
    public bool IsFactor => Factor is not null;

    public bool IsNumericResult => !IsFactor && IsNumeric;

    public int LevelCount(IEnumerable<LevelChoice> where) =>
        where.FirstOrDefault(choice => choice.Factor == Name)?.Levels.Count ?? Factor?.Levels.Count ?? 0;
}
