namespace EcoSweep.Campaigns.Work;

/// <summary>Consecutive replicates of one recipe. The key is a hash of the recipe.</summary>
internal readonly record struct WorkCell(ulong Key, int FirstReplicate, int Replicates)
{
    /// <summary>Journals hold these identities, so this mixing (SplitMix64's) never changes.</summary>
    public RunId Run(int replicate)
    {
        var bits = unchecked(Key + ((ulong)replicate * 0x9E3779B97F4A7C15));
        bits = unchecked((bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9);
        bits = unchecked((bits ^ (bits >> 27)) * 0x94D049BB133111EB);
        return new RunId(bits ^ (bits >> 31));
    }
}
