namespace EcoSweep.Campaigns;

/// <summary>Computes the keys of a design's series a page at a time, on all cores, and only once they are asked for.</summary>
internal sealed class KeyCache(int count, Func<int, ulong> compute)
{
    private const int PageSize = 1 << 15;
    private const int WorthSharing = 4096;

    private readonly ulong[]?[] _pages = new ulong[(count / PageSize) + 1][];

    public ulong Get(int series) => (_pages[series / PageSize] ??= Fill(series / PageSize * PageSize))[series % PageSize];

    private ulong[] Fill(int first)
    {
        var keys = new ulong[Math.Min(PageSize, count - first)];
        if (keys.Length >= WorthSharing)
        {
            Parallel.For(0, keys.Length, index => keys[index] = compute(first + index));
            return keys;
        }

        for (var index = 0; index < keys.Length; index++)
        {
            keys[index] = compute(first + index);
        }

        return keys;
    }
}
