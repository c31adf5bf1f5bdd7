using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Designs;

/// <summary>A value for a parameter, a constant or the model. The place is known only while a file is being read.</summary>
internal sealed record Setting(string Name, Value Value, Place Place = default)
{
    public const string Model = "model";

    /// <summary>Turns a column of a formula into a place in the file.</summary>
    public Func<int, Place>? PlaceInFormula { get; init; }
}

/// <summary>Selects cells: for each factor the levels that match, in ascending order, or null for any.</summary>
internal sealed record Condition(int[]?[] Levels)
{
    public bool Matches(ReadOnlySpan<int> cell)
    {
        for (var factor = 0; factor < Levels.Length; factor++)
        {
            if (!Allows(factor, cell[factor]))
            {
                return false;
            }
        }

        return true;
    }

    public bool Allows(int factor, int level) => Levels[factor] is not { } allowed || Array.BinarySearch(allowed, level) >= 0;
}

internal sealed record Override(Condition Where, IReadOnlyList<Setting> Settings);
