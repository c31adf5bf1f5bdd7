namespace EcoSweep.Campaigns.Designs;

/// <summary>The rows of a runs table. Those that agree in every parameter and label form a cell.</summary>
internal sealed class RowLayout : ILayout
{
    private const int End = -1;

    private readonly IReadOnlyList<int[]> cells;
    private readonly IReadOnlyList<Series> rows;
    private readonly int[] firstInCell;
    private readonly int[] nextInCell;

    public RowLayout(IReadOnlyList<int[]> cells, IReadOnlyList<Series> rows)
    {
        (this.cells, this.rows) = (cells, rows);
        (firstInCell, nextInCell) = (new int[cells.Count], new int[rows.Count]);
        Array.Fill(firstInCell, End);
        for (var row = rows.Count - 1; row >= 0; row--)
        {
            (nextInCell[row], firstInCell[rows[row].Cell]) = (firstInCell[rows[row].Cell], row);
            RunCount += rows[row].Replicates;
        }
    }

    public int CellCount => cells.Count;

    public int SeriesCount => rows.Count;

    public long RunCount { get; }

    public int[] Levels(int cell) => cells[cell];

    public Series Series(int index) => rows[index];

    public IEnumerable<int> SeriesIn(int cell)
    {
        for (var row = firstInCell[cell]; row != End; row = nextInCell[row])
        {
            yield return row;
        }
    }
}
