namespace EcoSweep.Campaigns.Designs;

/// <summary>Compares cells by their levels.</summary>
internal sealed class SameLevels : IEqualityComparer<int[]>
{
    public static SameLevels Comparer { get; } = new();

    public bool Equals(int[]? x, int[]? y) => x.AsSpan().SequenceEqual(y);

    public int GetHashCode(int[] levels) => levels.Aggregate(0, HashCode.Combine);
}
