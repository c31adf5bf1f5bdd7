namespace EcoSweep.Campaigns.Designs;

/// <summary>The rows of a runs table or a sample. Those that agree in every parameter and label form a cell.</summary>
internal sealed class RowLayout : ILayout
{
    private const int End = -1;

    private readonly IReadOnlyList<int[]> _cells;
    private readonly IReadOnlyList<Series> _rows;
    private readonly int[] _firstInCell;
    private readonly int[] _nextInCell;

    public RowLayout(IReadOnlyList<int[]> cells, IReadOnlyList<Series> rows)
    {
        (_cells, _rows) = (cells, rows);
        (_firstInCell, _nextInCell) = (new int[cells.Count], new int[rows.Count]);
        Array.Fill(_firstInCell, End);
        for (var row = rows.Count - 1; row >= 0; row--)
        {
            (_nextInCell[row], _firstInCell[rows[row].Cell]) = (_firstInCell[rows[row].Cell], row);
            RunCount += rows[row].Replicates;
        }
    }

    public int CellCount => _cells.Count;

    public int SeriesCount => _rows.Count;

    public long RunCount { get; }

    public int[] Levels(int cell) => _cells[cell];

    public Series Series(int index) => _rows[index];

    public IEnumerable<int> SeriesIn(int cell)
    {
        for (var row = _firstInCell[cell]; row != End; row = _nextInCell[row])
        {
            yield return row;
        }
    }
}
