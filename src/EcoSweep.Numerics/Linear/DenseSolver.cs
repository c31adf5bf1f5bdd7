using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Linear;

/// <summary>A matrix with no structure to use.</summary>
internal sealed class DenseSolver(Workspace workspace, int capacity) : SquareMatrix
{
    private readonly Block _entries = workspace.Block(checked(Padded(capacity) * capacity));
    private readonly Block _units = workspace.Block(capacity);
    private DenseLu? _factors;
    private bool _hasUnits;

    public Columns Entries
    {
        [MethodImpl(Inline)]
        get => new(_entries, Padded(Size));
    }

    public override double this[int row, int column] => Entries[column][row];

    /// <summary>Gives the matrix a new size, and its entries for the caller to write.</summary>
    [MethodImpl(Inline)]
    public Columns Resize(int size)
    {
        Size = size;
        _hasUnits = false;
        return Entries;
    }

    /// <summary>
    /// Has the written matrix solve in these units of its unknowns. Pivots are chosen by their size, which means nothing between
    /// rows whose units are many orders of magnitude apart. Afterwards it only solves and copies columns.
    /// </summary>
    public void UseUnits(Block units)
    {
        const double HarmlessRatio = 1e3;
        var (least, most) = units.Extremes(Size);
        _hasUnits = most > HarmlessRatio * least;
        for (var i = 0; _hasUnits && i < Padded(Size); i++)
        {
            // Powers of 2 round nothing.
            _units[i] = i < Size ? Math.ScaleB(1, Math.ILogB(units[i])) : 1;
        }

        for (var j = 0; _hasUnits && j < Size; j++)
        {
            ToUnits(Entries[j], _units[j]);
        }
    }

    public override void CopyColumn(int index, Block column)
    {
        column.CopyFrom(Entries[index], Padded(Size));
        if (_hasUnits)
        {
            FromUnits(column, 1 / _units[index]);
        }
    }

    public override int Factor(double shift) => (_factors ??= new(workspace, capacity)).Factor(Entries, Size, shift);

    public override void Solve(Block rightHandSide)
    {
        if (_hasUnits)
        {
            ToUnits(rightHandSide, 1);
        }

        _factors!.Solve(rightHandSide);
        if (_hasUnits)
        {
            FromUnits(rightHandSide, 1);
        }
    }

    public override SquareMatrix NewMatrix(Workspace memory, int rows) => new DenseSolver(memory, rows);

    public override void Load(ILinearSolver source, int size)
    {
        var entries = Resize(size);
        for (var column = 0; column < size; column++)
        {
            source.CopyColumn(column, entries[column]);
        }
    }

    public override void LoadPart(SquareMatrix source, List<int> kept)
    {
        var entries = Resize(kept.Count);
        entries.Start.First(entries.Stride * Size).Clear();
        ((DenseSolver)source).WritePart(kept, entries.Start.First(entries.Stride * Size), entries.Stride);
    }

    [MethodImpl(Hot)]
    public override void Scale(Block ofRows, Block ofColumns)
    {
        var (size, entries) = (Size, Entries);
        for (var j = 0; j < size; j++)
        {
            var (column, factor) = (entries[j], All(ofColumns[j]));
            for (var i = 0; i < size; i += Width)
            {
                column.At(i) = Before(size, i) & (column.At(i) * factor * ofRows.At(i));
            }
        }
    }

    [MethodImpl(Hot)]
    public override void DivideRows(Block divisors)
    {
        var (size, entries) = (Size, Entries);
        for (var j = 0; j < size; j++)
        {
            for (var i = 0; i < size; i += Width)
            {
                entries[j].At(i) = Before(size, i) & (entries[j].At(i) / divisors.At(i));
            }
        }
    }

    public override void AddToDiagonal(int index, double amount) => Entries[index][index] += amount;

    [MethodImpl(Hot)]
    public override void WriteRowSizes(Block sizes)
    {
        var (size, entries) = (Size, Entries);
        sizes.First(Padded(size)).Clear();
        for (var j = 0; j < size; j++)
        {
            for (var i = 0; i < size; i += Width)
            {
                sizes.At(i) = AtLeast(sizes.At(i), Abs(entries[j].At(i)));
            }
        }
    }

    public override void Multiply(Block vector, Block product)
    {
        product.First(Padded(Size)).Clear();
        product.AddProduct(1, Entries, vector, Size);
    }

    public override List<MatrixEntry> EntriesAtLeast(List<int> columns, Block leastByRow)
    {
        List<MatrixEntry> found = [];
        foreach (var column in columns)
        {
            var entries = Entries[column];
            for (var row = 0; row < Size; row++)
            {
                if (entries[row] != 0 && Math.Abs(entries[row]) >= leastByRow[row])
                {
                    found.Add(new(row, column, entries[row]));
                }
            }
        }

        return found;
    }

    public override void MarkDependants(bool[] isMarked)
    {
        List<int> unmarked = [];
        var pending = new Stack<int>();
        for (var i = 0; i < Size; i++)
        {
            if (isMarked[i])
            {
                pending.Push(i);
            }
            else
            {
                unmarked.Add(i);
            }
        }

        while (pending.TryPop(out var column))
        {
            foreach (var row in unmarked)
            {
                if (!isMarked[row] && this[row, column] != 0)
                {
                    isMarked[row] = true;
                    pending.Push(row);
                }
            }
        }
    }

    public override Spectrum SpectrumOf(List<int> kept, Func<int, double>? addedToDiagonal, double? roughAbove)
    {
        var matrix = new double[kept.Count * kept.Count];
        WritePart(kept, matrix, stride: kept.Count);
        for (var at = 0; at < kept.Count; at++)
        {
            matrix[(at * kept.Count) + at] += addedToDiagonal?.Invoke(kept[at]) ?? 0;
        }

        return new(matrix, kept.Count);
    }

    [MethodImpl(Hot)]
    private void WritePart(List<int> kept, Span<double> byColumns, int stride)
    {
        var indices = CollectionsMarshal.AsSpan(kept);
        for (var column = 0; column < indices.Length; column++)
        {
            var source = Entries[indices[column]];
            for (var row = 0; row < indices.Length; row++)
            {
                byColumns[(column * stride) + row] = source[indices[row]];
            }
        }
    }

    /// <summary>Each entry over its unit, times a factor.</summary>
    private void ToUnits(Block vector, double factor)
    {
        for (var i = 0; i < Size; i += Width)
        {
            vector.At(i) = factor * vector.At(i) / _units.At(i);
        }
    }

    private void FromUnits(Block vector, double factor)
    {
        for (var i = 0; i < Size; i += Width)
        {
            vector.At(i) = factor * (vector.At(i) * _units.At(i));
        }
    }
}
