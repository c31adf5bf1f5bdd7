using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Tests;

/// <summary>Cells whose recipe is their key, padded to any length.</summary>
internal sealed class TestWorkload(params WorkSeries[] series) : IWorkload
{
    public string Name { get; init; } = "test";

    public int RecipeBytes { get; init; } = sizeof(ulong);

    public byte[] Manifest => [.. series.SelectMany(series => BitConverter.GetBytes(series.Run(series.Replicates).Value)), 1];

    public int SeriesCount => series.Length;

    public IEnumerable<RunId> Runs =>
        series.SelectMany(series => Enumerable.Range(series.FirstReplicate, series.Replicates).Select(series.Run));

    public static TestWorkload Of(int series, int replicates) => new(Cells(series, replicates));

    public static WorkSeries[] Cells(int series, int replicates) =>
        [.. Enumerable.Range(1, series).Select(key => new WorkSeries((ulong)key, 1, replicates))];

    public WorkSeries Series(int index) => series[index];

    public byte[] Recipe(int index) => [.. BitConverter.GetBytes(series[index].Key), .. new byte[RecipeBytes - sizeof(ulong)]];

    public string Describe(int index, int replicate) => $"{index}/{replicate}";
}
