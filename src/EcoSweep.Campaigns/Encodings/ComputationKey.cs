using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Encodings;

/// <summary>
/// Tells which runs are copies of one computation. Unlike their identity, it leaves out idle parameters, and the replicate where
/// nothing is drawn. It is never stored.
/// </summary>
internal readonly record struct ComputationKey(ulong Bits)
{
    /// <summary>Whether each replicate is a computation of its own.</summary>
    public bool Draws => (Bits & 1) == 1;

    /// <summary>The scenario is canonical.</summary>
    public static ComputationKey Of(Scenario scenario)
    {
        var draws = scenario.Model.Draws(scenario);
        var idle = scenario.Values.Keys.Where(name => scenario.Model.WhyIdle(scenario, name) is not null);
        var key = RecipeEncoding.Key(
            scenario with { Values = scenario.Values.RemoveRange(idle), StreamKey = draws ? scenario.StreamKey : 0 });
        return new(draws ? key | 1 : key & ~1UL);
    }

    /// <summary>For a series whose model cannot be asked.</summary>
    public static ComputationKey OfIdentity(ulong recipeKey) => new(recipeKey | 1);

    public ulong OfReplicate(int replicate) => Draws ? new WorkSeries(Bits, 1, 1).Run(replicate).Value : Bits;
}
