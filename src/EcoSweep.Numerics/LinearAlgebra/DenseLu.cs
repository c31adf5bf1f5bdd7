using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.LinearAlgebra;

/// <summary>
/// LU factors of (shift I - A), with row pivoting. Four columns are eliminated in each pass. Both factors are stored with
/// zeros on and beyond the diagonal, so that every update runs over whole vectors with no masks.
/// </summary>
internal sealed class DenseLu(Workspace workspace, int capacity)
{
    private const int Panel = 4;

    private readonly Block _lowerStore = workspace.Block(checked(Padded(capacity) * Padded(capacity)));
    private readonly Block _upperStore = workspace.Block(checked(Padded(capacity) * Padded(capacity)));
    private readonly Block _inverseDiagonal = workspace.Block(capacity);
    private readonly int[] _pivots = new int[Padded(capacity)];
    private Columns _lower;
    private Columns _upper;
    private int _size;

    /// <summary>Factors the leading <paramref name="size"/> rows and columns.</summary>
    /// <returns>The sign of the determinant; 0 when the matrix is singular or not finite.</returns>
    [MethodImpl(Hot)]
    public int Factor(Columns matrix, int size, double shift)
    {
        Load(matrix, size, shift);
        var (lower, upper, rows) = (_lower, _upper, _upper.Stride);
        var sign = 1;
        for (var panel = 0; panel < _size; panel += Panel)
        {
            for (var k = panel; k < panel + Panel; k++)
            {
                sign *= ChoosePivot(k);
                var inverse = 1 / upper[k][k];
                if (!double.IsFinite(inverse) || inverse == 0)
                {
                    return 0;
                }

                _inverseDiagonal[k] = inverse;
                sign *= inverse < 0 ? -1 : 1;
                var first = k & -Width;
                for (var i = first; i < rows; i += Width)
                {
                    lower[k].At(i) = Where(Before(k + 1, i), Vec.Zero, upper[k].At(i) * -inverse);
                }

                for (var j = k + 1; j < panel + Panel; j++)
                {
                    upper[j].From(first).Add(upper[j][k], lower[k].From(first), rows - first);
                }
            }

            for (var j = panel + Panel; j < _size; j++)
            {
                EliminateBelow(panel, upper[j]);
            }
        }

        for (var k = 0; k < _size; k++)
        {
            for (var i = 0; i <= k; i += Width)
            {
                upper[k].At(i) = Before(k, i) & (upper[k].At(i) * -_inverseDiagonal[k]);
            }
        }

        return sign;
    }

    /// <summary>Replaces a right-hand side, whose padding must be zero, by the solution.</summary>
    [MethodImpl(Hot)]
    public void Solve(Block x)
    {
        for (var k = 0; k < _size; k++)
        {
            if (_pivots[k] != k)
            {
                (x[k], x[_pivots[k]]) = (x[_pivots[k]], x[k]);
            }
        }

        for (var panel = 0; panel < _size; panel += Panel)
        {
            EliminateBelow(panel, x);
        }

        for (var k = _size - Panel; k >= 0; k -= Panel)
        {
            Block c0 = _upper[k],
                c1 = _upper[k + 1],
                c2 = _upper[k + 2],
                c3 = _upper[k + 3];
            var x3 = x[k + 3];
            var x2 = Math.FusedMultiplyAdd(c3[k + 2], x3, x[k + 2]);
            var x1 = Math.FusedMultiplyAdd(c2[k + 1], x2, Math.FusedMultiplyAdd(c3[k + 1], x3, x[k + 1]));
            var x0 = Math.FusedMultiplyAdd(c1[k], x1, Math.FusedMultiplyAdd(c2[k], x2, Math.FusedMultiplyAdd(c3[k], x3, x[k])));
            Vec v0 = All(x0),
                v1 = All(x1),
                v2 = All(x2),
                v3 = All(x3);
            for (var i = k & -Width; i >= 0; i -= Width)
            {
                x.At(i) = Fma(c0.At(i), v0, Fma(c1.At(i), v1, Fma(c2.At(i), v2, Fma(c3.At(i), v3, x.At(i)))));
            }
        }

        for (var i = 0; i < _size; i += Width)
        {
            x.At(i) *= _inverseDiagonal.At(i);
        }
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
    private void EliminateBelow(int k, Block x)
    {
        Block c0 = _lower[k],
            c1 = _lower[k + 1],
            c2 = _lower[k + 2],
            c3 = _lower[k + 3];
        var x0 = x[k];
        var x1 = Math.FusedMultiplyAdd(c0[k + 1], x0, x[k + 1]);
        var x2 = Math.FusedMultiplyAdd(c1[k + 2], x1, Math.FusedMultiplyAdd(c0[k + 2], x0, x[k + 2]));
        var x3 = Math.FusedMultiplyAdd(
            c2[k + 3],
            x2,
            Math.FusedMultiplyAdd(c1[k + 3], x1, Math.FusedMultiplyAdd(c0[k + 3], x0, x[k + 3])));
        Vec v0 = All(x0),
            v1 = All(x1),
            v2 = All(x2),
            v3 = All(x3);
        var rows = _lower.Stride;
        for (var i = k & -Width; i < rows; i += Width)
        {
            x.At(i) = Fma(c3.At(i), v3, Fma(c2.At(i), v2, Fma(c1.At(i), v1, Fma(c0.At(i), v0, x.At(i)))));
        }
    }

    /// <summary>Copies shift I - A, and fills it up to whole panels with rows of the identity.</summary>
    [MethodImpl(Hot)]
    private void Load(Columns matrix, int size, double shift)
    {
        var rows = Padded(size);
        _size = (size + Panel - 1) & -Panel;
        _lower = new Columns(_lowerStore, rows);
        _upper = new Columns(_upperStore, rows);
        for (var j = 0; j < _size; j++)
        {
            for (var i = 0; i < rows; i += Width)
            {
                _upper[j].At(i) = j < size ? Before(size, i) & -matrix[j].At(i) : Vec.Zero;
            }

            _upper[j][j] += j < size ? shift : 1;
        }
    }

    /// <summary>Swaps the largest entry up if the diagonal one is under a quarter of it, since strided swaps are slow.</summary>
    /// <returns>-1 after a swap, else 1.</returns>
    [MethodImpl(Hot)]
    private int ChoosePivot(int k)
    {
        var column = _upper[k];
        var limit = All(4 * Math.Abs(column[k]));
        var larger = Vec.Zero;
        for (var i = k & -Width; i < _size; i += Width)
        {
            larger |= ~Before(k, i) & Less(limit, Abs(column.At(i)));
        }

        var best = _pivots[k] = k;
        if (!AnySet(larger))
        {
            return 1;
        }

        for (var i = k + 1; i < _size; i++)
        {
            best = Math.Abs(column[i]) > Math.Abs(column[best]) ? i : best;
        }

        _pivots[k] = best;
        for (var j = 0; j < _size; j++)
        {
            var swapped = j < k ? _lower[j] : _upper[j];
            (swapped[k], swapped[best]) = (swapped[best], swapped[k]);
        }

        return -1;
    }
}
