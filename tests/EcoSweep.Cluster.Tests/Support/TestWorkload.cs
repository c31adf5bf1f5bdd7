using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Tests;

/// <summary>Series whose recipe is their key, padded to any length.</summary>
internal sealed class TestWorkload(params WorkSeries[] all) : IWorkload
{
    public string Name { get; init; } = "test";

    public int RecipeBytes { get; init; } = sizeof(ulong);

    /// <summary>Every recipe has them, and so has the manifest.</summary>
    public Attachment[] Attachments { get; init; } = [];

    public byte[] Manifest =>
    [
        .. all.SelectMany(series => BitConverter.GetBytes(series.Run(series.Replicates).Value)),
        1,
        .. Attachments.SelectMany(attachment => attachment.Bytes),
    ];

    public IReadOnlyList<int> ManifestCuts =>
    [
        .. Attachments.Select((_, index) => (8 * all.Length) + 1 + Attachments[..index].Sum(earlier => earlier.Bytes.Length)),
    ];

    public int SeriesCount => all.Length;

    public int CheckSeriesCount { get; init; }

    public IEnumerable<RunId> Runs =>
        all.SelectMany(series => Enumerable.Range(series.FirstReplicate, series.Replicates).Select(series.Run));

    public static TestWorkload Of(int seriesCount, int replicates) => new(NewSeries(seriesCount, replicates));

    public static WorkSeries[] NewSeries(int count, int replicates) =>
        [.. Enumerable.Range(1, count).Select(key => new WorkSeries((ulong)key, 1, replicates))];

    public static Attachment NewAttachment(int seed, int bytes)
    {
        var content = new byte[bytes];
        new Random(seed).NextBytes(content);
        return new Attachment((UInt128)seed, content);
    }

    public WorkSeries Series(int index) => all[index];

    public Recipe Recipe(int index) =>
        new([.. BitConverter.GetBytes(all[index].Key), .. new byte[RecipeBytes - sizeof(ulong)]], Attachments);

    public string Describe(int index, int replicate) => $"{index}/{replicate}";
}
