
namespace EcoSweep.Campaigns.Designs;

/// <summary>Which cells a design has, and which runs are in them. Cells and series are numbered in design order.</summary>
internal interface ILayout
{
    int CellCount { get; }

    int SeriesCount { get; }

    long RunCount { get; }

    /// <summary>For each factor, the index of the cell's level.</summary>
    int[] Levels(int cell);

    Series Series(int index);

    IEnumerable<int> SeriesIn(int cell);
}

/// <summary>Consecutive replicates of one scenario: a cell of a crossed design, or a row of a runs table.</summary>
/// <param name="Cell">The design's cell that it belongs to.</param>
/// <param name="FirstReplicate">The number of its first replicate.</param>
/// <param name="Replicates">How many it has.</param>
/// <param name="Name">Its name in the runs table, if it has one.</param>
/// <param name="Community">Its index in <see cref="Design.Communities"/>, or <see cref="Drawn"/>.</param>
internal readonly record struct Series(int Cell, int FirstReplicate, int Replicates, string? Name, int Community)
{
    public const int Drawn = -1;
}
