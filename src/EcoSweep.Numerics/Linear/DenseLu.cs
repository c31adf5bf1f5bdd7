using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Linear;

/// <summary>
/// LU factors of (shift I - A), with row pivoting. Columns are eliminated in panels of four. A panel's four eliminations are
/// multiplied out into one, so that applying them to a column is a single pass over whole vectors with no masks.
/// </summary>
internal sealed class DenseLu(Workspace workspace, int capacity)
{
    private const int Panel = 4;

    /// <summary>Rows are swapped only to keep multipliers below this, since strided swaps are slow.</summary>
    private const double LargestMultiplier = 4;

    private readonly Block _lowerStore = workspace.Block(checked(Padded(capacity) * Padded(capacity)));
    private readonly Block _upperStore = workspace.Block(checked(Padded(capacity) * Padded(capacity)));
    private readonly DiagonalBlock[] _diagonal = new DiagonalBlock[Padded(capacity) / Panel];

    // A pivot of exactly 0 takes two swaps, since all its multipliers are infinite.
    private readonly (int Row, int Other)[] _swaps = new (int, int)[2 * Padded(capacity)];
    private Columns _lower;
    private Columns _upper;
    private nint _size;
    private int _swapCount;

    /// <summary>Factors the leading <paramref name="size"/> rows and columns.</summary>
    /// <returns>The sign of the determinant; 0 when the matrix is singular or not finite.</returns>
    [MethodImpl(Hot)]
    public int Factor(Columns matrix, int size, double shift)
    {
        Load(matrix, size, shift);
        var sign = 1;
        for (var k = 0; k < _size; k += Panel)
        {
            ref var block = ref _diagonal[k / Panel];
            while (!TryMultipliers(k, ref block) && TryPivot(k))
            {
                sign = -sign;
            }

            sign *= block.Sign;
            if (sign == 0)
            {
                return 0;
            }

            MultiplyOut(k, block);
            EliminateRight(k);
        }

        return sign;
    }

    /// <summary>Replaces a right-hand side, whose padding must be zero, by the solution.</summary>
    [MethodImpl(Hot)]
    public void Solve(Block x)
    {
        var (lower, upper, size) = (_lower, _upper, _size);
        for (var swap = 0; swap < _swapCount; swap++)
        {
            x.Swap(_swaps[swap].Row, _swaps[swap].Other);
        }

        for (nint k = 0; k < size; k += Panel)
        {
            var (c0, c1, c2, c3) = PanelOf(lower, k);
            Vec x0 = All(x[k]), x1 = All(x[k + 1]), x2 = All(x[k + 2]), x3 = All(x[k + 3]);
            for (nint i = k & -Width; i < size; i += Width)
            {
                x.At(i) = Fma(c3.At(i), x3, Fma(c2.At(i), x2, Fma(c1.At(i), x1, Fma(c0.At(i), x0, x.At(i)))));
            }
        }

        for (nint k = size - Panel; k >= 0; k -= Panel)
        {
            var (c0, c1, c2, c3) = PanelOf(upper, k);
            var (y0, y1, y2, y3) = _diagonal[k / Panel].Substitute(x.From(k));
            Vec v0 = All(y0), v1 = All(y1), v2 = All(y2), v3 = All(y3);
            for (nint i = (k - 1) & -Width; i >= 0; i -= Width)
            {
                x.At(i) = Fma(c0.At(i), v0, Fma(c1.At(i), v1, Fma(c2.At(i), v2, Fma(c3.At(i), v3, x.At(i)))));
            }

            // Last, since a wide vector has run over these.
            (x[k], x[k + 1], x[k + 2], x[k + 3]) = (-y0, -y1, -y2, -y3);
        }
    }

    /// <summary>The magnitude of an entry on the upper factor's diagonal.</summary>
    public double PivotAt(int k)
    {
        var block = _diagonal[k / Panel];
        ReadOnlySpan<double> inverses = [block.N0, block.N1, block.N2, block.N3];
        return 1 / Math.Abs(inverses[k % Panel]);
    }

    /// <summary>Factors and solves; false when the matrix is singular.</summary>
    public bool TrySolve(Columns matrix, int size, double shift, Block x)
    {
        if (Factor(matrix, size, shift) == 0)
        {
            return false;
        }

        Solve(x);
        return true;
    }

    [MethodImpl(Inline)]
    private static (Block, Block, Block, Block) PanelOf(Columns matrix, nint k)
    {
        var first = matrix[k];
        var second = matrix.Next(first);
        var third = matrix.Next(second);
        return (first, second, third, matrix.Next(third));
    }

    /// <summary>Copies shift I - A, and fills it up to whole panels with rows of the identity.</summary>
    [MethodImpl(Hot)]
    private void Load(Columns matrix, int size, double shift)
    {
        _size = (size + Panel - 1) & -Panel;
        _swapCount = 0;
        _lower = new Columns(_lowerStore, Padded(size));
        _upper = new Columns(_upperStore, Padded(size));
        var upper = _upper;
        var last = (size - 1) & -Width;
        var isInside = Before(size, last);
        for (nint j = 0; j < size; j++)
        {
            Block source = matrix[j], column = upper[j];
            for (nint i = 0; i < last; i += Width)
            {
                column.At(i) = -source.At(i);
            }

            // On two lanes, a panel can reach one vector further than the matrix.
            column.At(last + Width) = Vec.Zero;
            column.At(last) = isInside & -source.At(last);
            column[j] += shift;
        }

        for (nint j = size; j < _size; j++)
        {
            upper[j].First(upper.Stride).Clear();
            upper[j][j] = 1;
        }
    }

    /// <summary>Writes the multipliers of the panel from column k into the lower factor, and leaves the panel as it is.</summary>
    /// <returns>False if one is too large, so that rows must be swapped first.</returns>
    [MethodImpl(Hot)]
    private bool TryMultipliers(int k, ref DiagonalBlock block)
    {
        var (a0, a1, a2, a3) = PanelOf(_upper, k);
        var (c0, c1, c2, c3) = PanelOf(_lower, k);
        block.Eliminate(a0.From(k), a1.From(k), a2.From(k), a3.From(k));
        var isTooLarge = Vec.Zero;
        for (nint i = k & -Width; i < _size; i += Width)
        {
            var row = Vec.Indices + All(i - k);
            var l0 = Less(Vec.Zero, row) & (a0.At(i) * block.N0);
            var l1 = Less(Vec.One, row) & (Fma(l0, All(block.U01), a1.At(i)) * block.N1);
            var l2 = Less(All(2), row) & (Fma(l1, All(block.U12), Fma(l0, All(block.U02), a2.At(i))) * block.N2);
            var w3 = Fma(l2, All(block.U23), Fma(l1, All(block.U13), Fma(l0, All(block.U03), a3.At(i))));
            var l3 = Less(All(3), row) & (w3 * block.N3);
            isTooLarge |= IsTooLarge(l0) | IsTooLarge(l1) | IsTooLarge(l2) | IsTooLarge(l3);
            (c0.At(i), c1.At(i), c2.At(i), c3.At(i)) = (l0, l1, l2, l3);
        }

        return !AnySet(isTooLarge);
    }

    [MethodImpl(Inline)]
    private static Vec IsTooLarge(Vec multiplier) => Less(All(LargestMultiplier), Abs(multiplier));

    /// <summary>In the panel's first column that has too large a multiplier, swaps the row with the largest one up.</summary>
    [MethodImpl(Hot)]
    private bool TryPivot(int k)
    {
        var (lower, size) = (_lower, _size);
        for (var column = k; column < k + Panel && _swapCount < _swaps.Length; column++)
        {
            var (best, largest) = (column, LargestMultiplier);
            for (nint i = column + 1; i < size; i++)
            {
                if (Math.Abs(lower[column][i]) > largest)
                {
                    (best, largest) = ((int)i, Math.Abs(lower[column][i]));
                }
            }

            if (best != column)
            {
                SwapRows(k, column, best);
                return true;
            }
        }

        return false;
    }

    [MethodImpl(Inline)]
    private void SwapRows(int k, int row, int other)
    {
        var (lower, upper, size) = (_lower, _upper, _size);
        _swaps[_swapCount++] = (row, other);
        for (nint j = 0; j < k; j++)
        {
            lower[j].Swap(row, other);
        }

        for (nint j = k; j < size; j++)
        {
            upper[j].Swap(row, other);
        }
    }

    /// <summary>Turns the panel's multipliers into ones for the four pivot rows as they are before the panel.</summary>
    [MethodImpl(Inline)]
    private void MultiplyOut(int k, in DiagonalBlock block)
    {
        var (c0, c1, c2, c3) = PanelOf(_lower, k);
        for (nint i = k & -Width; i < _size; i += Width)
        {
            var l3 = c3.At(i);
            var l2 = c2.At(i) = Fma(l3, All(block.L32), c2.At(i));
            var l1 = c1.At(i) = Fma(l2, All(block.L21), Fma(l3, All(block.L31), c1.At(i)));
            c0.At(i) = Fma(l1, All(block.L10), Fma(l2, All(block.L20), Fma(l3, All(block.L30), c0.At(i))));
        }
    }

    /// <summary>
    /// Applies the panel to all columns after it, two at a time so that they share the loads of the multipliers.
    /// </summary>
    [MethodImpl(Hot)]
    private void EliminateRight(nint k)
    {
        var (upper, size) = (_upper, _size);
        var (c0, c1, c2, c3) = PanelOf(_lower, k);
        for (nint j = k + Panel; j < size; j += 2)
        {
            Block x = upper[j], y = upper.Next(x);
            Vec x0 = All(x[k]), x1 = All(x[k + 1]), x2 = All(x[k + 2]), x3 = All(x[k + 3]);
            Vec y0 = All(y[k]), y1 = All(y[k + 1]), y2 = All(y[k + 2]), y3 = All(y[k + 3]);
            for (nint i = k & -Width; i < size; i += Width)
            {
                Vec l0 = c0.At(i), l1 = c1.At(i), l2 = c2.At(i), l3 = c3.At(i);
                x.At(i) = Fma(l3, x3, Fma(l2, x2, Fma(l1, x1, Fma(l0, x0, x.At(i)))));
                y.At(i) = Fma(l3, y3, Fma(l2, y2, Fma(l1, y1, Fma(l0, y0, y.At(i)))));
            }
        }
    }
}
