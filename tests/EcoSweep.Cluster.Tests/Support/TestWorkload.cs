using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Tests;

/// <summary>Series whose recipe is their key, padded to any length.</summary>
internal sealed class TestWorkload(params WorkSeries[] all) : IWorkload
{
    public string Name { get; init; } = "test";

    public int RecipeBytes { get; init; } = sizeof(ulong);

    public byte[] Manifest => [.. all.SelectMany(series => BitConverter.GetBytes(series.Run(series.Replicates).Value)), 1];

    public int SeriesCount => all.Length;

    public int CheckSeriesCount { get; init; }

    public IEnumerable<RunId> Runs =>
        all.SelectMany(series => Enumerable.Range(series.FirstReplicate, series.Replicates).Select(series.Run));

    public static TestWorkload Of(int seriesCount, int replicates) => new(NewSeries(seriesCount, replicates));

    public static WorkSeries[] NewSeries(int count, int replicates) =>
        [.. Enumerable.Range(1, count).Select(key => new WorkSeries((ulong)key, 1, replicates))];

    public WorkSeries Series(int index) => all[index];

    public byte[] Recipe(int index) => [.. BitConverter.GetBytes(all[index].Key), .. new byte[RecipeBytes - sizeof(ulong)]];

    public string Describe(int index, int replicate) => $"{index}/{replicate}";
}
