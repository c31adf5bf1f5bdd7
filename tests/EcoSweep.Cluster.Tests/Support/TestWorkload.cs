using EcoSweep.Campaigns.Work;

namespace EcoSweep.Cluster.Tests;

/// <summary>Cells whose recipe is their key, padded to any length.</summary>
internal sealed class TestWorkload(params WorkCell[] cells) : IWorkload
{
    public string Name { get; init; } = "test";

    public int RecipeBytes { get; init; } = sizeof(ulong);

    public byte[] Manifest => [.. cells.SelectMany(cell => BitConverter.GetBytes(cell.Run(cell.Replicates).Value)), 1];

    public int CellCount => cells.Length;

    public IEnumerable<RunId> Runs =>
        cells.SelectMany(cell => Enumerable.Range(cell.FirstReplicate, cell.Replicates).Select(cell.Run));

    public static TestWorkload Of(int cells, int replicates) => new(Cells(cells, replicates));

    public static WorkCell[] Cells(int cells, int replicates) =>
        [.. Enumerable.Range(1, cells).Select(key => new WorkCell((ulong)key, 1, replicates))];

    public WorkCell Cell(int index) => cells[index];

    public byte[] Recipe(int index) => [.. BitConverter.GetBytes(cells[index].Key), .. new byte[RecipeBytes - sizeof(ulong)]];

    public string Describe(int index, int replicate) => $"{index}/{replicate}";
}
