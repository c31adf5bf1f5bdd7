using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Sparse;

/// <summary>
/// A sparse matrix over some nodes of a pattern, which are its unknowns. The entries of the other nodes, but for the sums, are 0.
/// So unknowns can come and go under one plan of elimination.
/// </summary>
/// <param name="workspace">Its memory.</param>
/// <param name="pattern">Of its entries.</param>
/// <param name="origin">
/// The matrix that it was made from, if any. They share one set of factors, since those may take most of a run's memory.
/// </param>
internal sealed class SparseSolver(Workspace workspace, SparsePattern pattern, SparseSolver? origin = null) : SquareMatrix
{
    private readonly int[] _nodes = new int[pattern.FirstSum];

    /// <summary>For each node, its unknown or -1.</summary>
    private readonly int[] _unknownAt = new int[pattern.NodeCount];

    private readonly Block _first = workspace.Block(pattern.NodeCount), _second = workspace.Block(pattern.NodeCount);

    public SparsePattern Pattern => pattern;

    public ShiftedSolver Factors => field ??= origin?.Factors ?? new(workspace, pattern.Elimination!, isComplex: false);

    /// <summary>Of each entry in the pattern.</summary>
    public Block Values { get; } = workspace.Block(pattern.Rows.Length);

    /// <summary>Of each unknown.</summary>
    public ReadOnlySpan<int> Nodes => _nodes.AsSpan(0, Size);

    public override double this[int row, int column]
    {
        get
        {
            var value = ValueAt(_nodes[row], _nodes[column]);
            var (first, end) = SumsOf(_nodes[column]);
            for (var entry = first; entry < end; entry++)
            {
                value += ValueAt(_nodes[row], pattern.Rows[entry]) * Values[entry];
            }

            return value;
        }
    }

    /// <summary>Says which node each unknown is, after the values are written. The entries of the others are cleared.</summary>
    [MethodImpl(Hot)]
    public void Choose(ReadOnlySpan<int> nodes)
    {
        Size = nodes.Length;
        nodes.CopyTo(_nodes);
        _unknownAt.AsSpan().Fill(-1);
        for (var unknown = 0; unknown < nodes.Length; unknown++)
        {
            _unknownAt[nodes[unknown]] = unknown;
        }

        for (var column = 0; Size < pattern.FirstSum && column < pattern.NodeCount; column++)
        {
            for (var entry = pattern.Starts[column]; entry < pattern.Starts[column + 1]; entry++)
            {
                Values[entry] = IsUsed(column) && IsUsed(pattern.Rows[entry]) ? Values[entry] : 0;
            }
        }
    }

    /// <returns>-1 for a sum, or a node that is not in use.</returns>
    public int UnknownAt(int node) => _unknownAt[node];

    public override void CopyColumn(int index, Block column)
    {
        column.First(Padded(Size)).Clear();
        column[index] = 1;
        Multiply(column, column);
    }

    /// <summary>One whose factors would be too large counts as singular, and its eigenvalues are unknown.</summary>
    public override int Factor(double shift) => pattern.Elimination is null ? 0 : Factors.Factor(Values, Nodes, shift);

    public override void Solve(Block rightHandSide) => Factors.Solve(rightHandSide);

    public override SquareMatrix NewMatrix(Workspace memory, int rows) => new SparseSolver(memory, pattern, this);

    public override void Load(ILinearSolver source, int size) => Load((SparseSolver)source, ((SparseSolver)source).Nodes);

    public override void LoadPart(SquareMatrix source, List<int> kept)
    {
        var whole = (SparseSolver)source;
        Load(whole, [.. kept.Select(unknown => whole._nodes[unknown])]);
    }

    [MethodImpl(Hot)]
    public override void Scale(Block ofRows, Block ofColumns)
    {
        Block byRow = ByNode(ofRows, _first, otherwise: 1), byColumn = ByNode(ofColumns, _second, otherwise: 1), values = Values;
        var (starts, rows) = (pattern.Starts, pattern.Rows);
        for (var column = 0; column < starts.Length - 1; column++)
        {
            for (var entry = starts[column]; entry < starts[column + 1]; entry++)
            {
                values[entry] = values[entry] * byColumn[column] * byRow[rows[entry]];
            }
        }
    }

    public override void DivideRows(Block divisors)
    {
        var byRow = ByNode(divisors, _first, otherwise: 1);
        for (var entry = 0; entry < pattern.Rows.Length; entry++)
        {
            Values[entry] /= byRow[pattern.Rows[entry]];
        }
    }

    public override void AddToDiagonal(int index, double amount) => Values[pattern.Diagonal[_nodes[index]]] += amount;

    /// <summary>The terms of a sum count as one entry, since each alone is the smaller the more patches there are.</summary>
    [MethodImpl(Hot)]
    public override void WriteRowSizes(Block sizes)
    {
        var (byNode, starts, rows) = (_first, pattern.Starts, pattern.Rows);
        byNode.First(pattern.NodeCount).Clear();
        for (var column = 0; column < pattern.NodeCount; column++)
        {
            var weight = column < pattern.FirstSum ? 1 : byNode[column];
            for (var entry = starts[column]; entry < starts[column + 1]; entry++)
            {
                var (row, size) = (rows[entry], weight * Math.Abs(Values[entry]));
                byNode[row] = row < pattern.FirstSum ? AtLeast(byNode[row], size) : byNode[row] + size;
            }
        }

        ByUnknown(byNode, sizes);
    }

    [MethodImpl(Hot)]
    public override void Multiply(Block vector, Block product)
    {
        Block given = ByNode(vector, _first, otherwise: 0), sums = _second, values = Values;
        var (starts, rows) = (pattern.Starts, pattern.Rows);
        sums.First(pattern.NodeCount).Clear();
        for (var column = 0; column < pattern.NodeCount; column++)
        {
            var weight = column < pattern.FirstSum ? given[column] : sums[column];
            for (var entry = starts[column]; entry < starts[column + 1]; entry++)
            {
                sums[rows[entry]] += weight * values[entry];
            }
        }

        ByUnknown(sums, product);
    }

    /// <summary>What reaches an entry through a sum is judged and listed by itself.</summary>
    public override List<MatrixEntry> EntriesAtLeast(List<int> columns, Block leastByRow)
    {
        var leastTerms = new double[pattern.NodeCount - pattern.FirstSum];
        for (var sum = pattern.FirstSum; sum < pattern.NodeCount; sum++)
        {
            leastTerms[sum - pattern.FirstSum] = LeastTerm(sum, leastByRow);
        }

        List<MatrixEntry> found = [];
        columns.ForEach(column => Add(column, _nodes[column], weight: 1));
        return found;

        void Add(int column, int node, double weight)
        {
            for (var entry = pattern.Starts[node]; entry < pattern.Starts[node + 1]; entry++)
            {
                var (row, value) = (pattern.Rows[entry], weight * Values[entry]);
                if (value != 0 && row < pattern.FirstSum && Math.Abs(value) >= leastByRow[_unknownAt[row]])
                {
                    found.Add(new(_unknownAt[row], column, value));
                }
                else if (value != 0 && row >= pattern.FirstSum && Math.Abs(value) >= leastTerms[row - pattern.FirstSum])
                {
                    Add(column, row, value);
                }
            }
        }
    }

    [MethodImpl(Hot)]
    public override void MarkDependants(bool[] isMarked)
    {
        var isReached = new bool[pattern.NodeCount];
        var pending = new Stack<int>();
        for (var unknown = 0; unknown < Size; unknown++)
        {
            Reach(_nodes[unknown], isMarked[unknown]);
        }

        while (pending.TryPop(out var column))
        {
            for (var entry = pattern.Starts[column]; entry < pattern.Starts[column + 1]; entry++)
            {
                Reach(pattern.Rows[entry], Values[entry] != 0);
            }
        }

        for (var unknown = 0; unknown < Size; unknown++)
        {
            isMarked[unknown] = isReached[_nodes[unknown]];
        }

        [MethodImpl(Inline)]
        void Reach(int node, bool isLinked)
        {
            if (isLinked && !isReached[node])
            {
                isReached[node] = true;
                pending.Push(node);
            }
        }
    }

    public override Spectrum SpectrumOf(List<int> kept, Func<int, double>? addedToDiagonal, double? roughAbove)
    {
        using var scratch = new Workspace();
        var part = new SparseSolver(scratch, pattern, this);
        part.LoadPart(this, kept);
        for (var at = 0; addedToDiagonal is not null && at < kept.Count; at++)
        {
            part.AddToDiagonal(at, addedToDiagonal(kept[at]));
        }

        return kept is [] ? new([], size: 0)
            : pattern.Elimination is null ? new([], radius: 0, leadingDirection: null)
            : LeadingModes.Of(part, roughAbove);
    }

    [MethodImpl(Inline)]
    private bool IsUsed(int node) => _unknownAt[node] >= 0 || node >= pattern.FirstSum;

    private void Load(SparseSolver source, ReadOnlySpan<int> nodes)
    {
        Values.CopyFrom(source.Values, Padded(pattern.Rows.Length));
        Choose(nodes);
    }

    private double ValueAt(int row, int column) => pattern.Find(row, column) is >= 0 and var entry ? Values[entry] : 0;

    /// <summary>The entries of a node's column that are in the rows of sums.</summary>
    private (int First, int End) SumsOf(int node)
    {
        var found = pattern.Find(pattern.FirstSum, node);
        return (found >= 0 ? found : ~found, pattern.Starts[node + 1]);
    }

    /// <summary>The least weight in a sum that could give some row an entry of the magnitude that is asked for.</summary>
    private double LeastTerm(int sum, Block leastByRow)
    {
        var least = double.PositiveInfinity;
        for (var entry = pattern.Starts[sum]; entry < pattern.Starts[sum + 1]; entry++)
        {
            var size = Math.Abs(Values[entry]);
            least = size > 0 ? Math.Min(least, leastByRow[_unknownAt[pattern.Rows[entry]]] / size) : least;
        }

        return least;
    }

    [MethodImpl(Inline)]
    private Block ByNode(Block byUnknown, Block byNode, double otherwise)
    {
        for (var node = 0; node < _unknownAt.Length; node++)
        {
            byNode[node] = _unknownAt[node] < 0 ? otherwise : byUnknown[_unknownAt[node]];
        }

        return byNode;
    }

    [MethodImpl(Inline)]
    private void ByUnknown(Block byNode, Block byUnknown)
    {
        for (var unknown = 0; unknown < Size; unknown++)
        {
            byUnknown[unknown] = byNode[_nodes[unknown]];
        }

        byUnknown.ClearPadding(Size);
    }
}
