using EcoSweep.Cluster.Protocol;
using EcoSweep.Cluster.Working;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Tests.Working;

public sealed class AttachmentCacheTests
{
    private const int Bytes = 100_000;

    [Fact]
    public void Only_what_is_missing_is_fetched_and_past_the_limit_the_longest_unused_goes()
    {
        var cache = new AttachmentCache(mostBytes: 2 * Bytes);

        Assert.Equal([1, 2], Follow(cache, 1, 2, 1));
        Assert.Empty(Follow(cache, 1));
        Assert.Equal([3], Follow(cache, 3));
        Assert.Equal([2], Follow(cache, 1, 2, 3));
    }

    [Fact]
    public void Orders_that_need_more_than_the_limit_are_still_followed() =>
        Assert.Equal([1, 2, 3], Follow(new AttachmentCache(mostBytes: 1), 1, 2, 3));

    /// <summary>Returns what had to be fetched for a slice with each of these attachments.</summary>
    private static List<int> Follow(AttachmentCache cache, params int[] hashes)
    {
        var orders = new Orders(1, [], [.. hashes.Select(hash => new Slice(0, new WorkSeries(0, 1, 1), [], [(UInt128)hash]))]);
        var missing = cache.Missing(orders).ConvertAll(hash => (int)hash);
        cache.Add(missing.Select(hash => TestWorkload.NewAttachment(hash, Bytes)));
        Assert.Equal(hashes, cache.Recipes(orders).Select(recipe => (int)recipe.Attachments.Single().Hash));
        return missing;
    }
}
