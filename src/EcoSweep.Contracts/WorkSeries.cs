using EcoSweep.Numerics.Functions;

namespace EcoSweep.Contracts;

/// <summary>Consecutive replicates of one recipe. The key is a hash of the recipe.</summary>
internal readonly record struct WorkSeries(ulong Key, int FirstReplicate, int Replicates)
{
    /// <summary>Journals hold these identities, so this never changes.</summary>
    public RunId Run(int replicate) => new(SplitMix64.Mix(unchecked(Key + ((ulong)replicate * SplitMix64.Increment))));
}
