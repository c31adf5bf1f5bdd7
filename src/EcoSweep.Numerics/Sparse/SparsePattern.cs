namespace EcoSweep.Numerics.Sparse;

/// <summary>
/// Where a sparse matrix may have entries, column by column. Its last nodes stand for sums: a matrix S + U V, whose rows all
/// depend on a few sums of the unknowns, is held as [S U; V 0] and so stays sparse. Threads share it.
/// </summary>
internal sealed class SparsePattern
{
    private readonly Lazy<Elimination?> _elimination;

    /// <param name="nodeCount">With the sums.</param>
    /// <param name="sumCount">No sum depends on another.</param>
    /// <param name="rows">Of each entry. One may come more than once, and the diagonal is always there.</param>
    /// <param name="columns">Likewise.</param>
    public SparsePattern(int nodeCount, int sumCount, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
    {
        NodeCount = nodeCount;
        FirstSum = nodeCount - sumCount;
        (Starts, Rows) = Compress(nodeCount, rows, columns);
        Diagonal = [.. Enumerable.Range(0, nodeCount).Select(node => Find(node, node))];
        _elimination = new(() => Elimination.Plan(this));
    }

    public int NodeCount { get; }

    public int FirstSum { get; }

    /// <summary>The first entry of each column, and then the number of entries.</summary>
    public int[] Starts { get; }

    /// <summary>Of each entry. They ascend within a column.</summary>
    public int[] Rows { get; }

    /// <summary>The entry of each node on the diagonal.</summary>
    public int[] Diagonal { get; }

    /// <summary>Null if the factors would be too large.</summary>
    public Elimination? Elimination => _elimination.Value;

    /// <returns>The entry, or a number below 0 if there is none.</returns>
    public int Find(int row, int column) => Array.BinarySearch(Rows, Starts[column], Starts[column + 1] - Starts[column], row);

    public ReadOnlySpan<int> RowsOf(int column) => Rows.AsSpan(Starts[column]..Starts[column + 1]);

    /// <summary>For each node, the others with which it shares an entry, in ascending order.</summary>
    public int[][] Neighbours()
    {
        var columns = new int[Rows.Length];
        for (var column = 0; column < NodeCount; column++)
        {
            columns.AsSpan(Starts[column]..Starts[column + 1]).Fill(column);
        }

        var (starts, both) = Compress(NodeCount, [.. Rows, .. columns], [.. columns, .. Rows]);
        var neighbours = new int[NodeCount][];
        for (var node = 0; node < NodeCount; node++)
        {
            var own = both.AsSpan(starts[node]..starts[node + 1]);
            var place = own.IndexOf(node);
            neighbours[node] = [.. own[..place], .. own[(place + 1)..]];
        }

        return neighbours;
    }

    private static (int[] Starts, int[] Rows) Compress(int nodeCount, ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
    {
        var ends = new int[nodeCount];
        foreach (var column in columns)
        {
            ends[column]++;
        }

        var listed = new int[rows.Length + nodeCount];
        for (int column = 0, first = 0; column < nodeCount; column++)
        {
            listed[first] = column;
            (ends[column], first) = (first + 1, first + 1 + ends[column]);
        }

        for (var entry = 0; entry < rows.Length; entry++)
        {
            listed[ends[columns[entry]]++] = rows[entry];
        }

        var starts = new int[nodeCount + 1];
        var count = 0;
        for (var column = 0; column < nodeCount; column++)
        {
            var own = listed.AsSpan((column == 0 ? 0 : ends[column - 1])..ends[column]);
            own.Sort();
            foreach (var row in own)
            {
                if (count == starts[column] || listed[count - 1] != row)
                {
                    listed[count++] = row;
                }
            }

            starts[column + 1] = count;
        }

        return (starts, listed[..count]);
    }
}
