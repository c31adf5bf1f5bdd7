using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Sparse;

/// <summary>
/// Factors of (D - A), for a sparse A and a diagonal D that may be complex. Pivots stay on the diagonal, so the plan holds for
/// all values, and the units of the unknowns do not matter. Those who solve with it check their results: a step by its error,
/// Newton's method by its residual, and an eigenvalue by the shifts around it.
/// </summary>
/// <remarks>
/// Eliminating a panel P adds A[i, P] W[P, j] to each later A[i, j], where W[P, j] = (D - A)[P, P]⁻¹ A[P, j]. That inverse and W
/// take the place of the entries. The imaginary parts of factors and vectors follow all their real parts.
/// </remarks>
internal sealed class SparseLu(Workspace workspace, Elimination plan, bool isComplex)
{
    private const int Square = Elimination.Square;

    private static readonly int[] OwnGroup = [0];

    private readonly Block _factors = workspace.Block(isComplex ? 2 * plan.Entries : plan.Entries);
    private readonly Panel[] _panels = plan.Panels;
    private readonly int _entries = plan.Entries;
    private readonly int _length = plan.Panels.Length * Group;

    /// <summary>By place, for the panel in hand: where a column lies within a square, or among those to its right.</summary>
    private readonly int[] _columnOffsets = new int[plan.Panels.Length * Group];

    /// <summary>By panel, where the panel in hand has its square in those rows.</summary>
    private readonly int[] _squareOffsets = new int[plan.Panels.Length];

    /// <summary>Room for one group, and its imaginary part.</summary>
    private readonly Block _copy = workspace.Block(2 * Group);

    /// <summary>That of a vector by place, or of its real part.</summary>
    public int Length => _length;

    /// <param name="values">Of each entry in the pattern.</param>
    /// <param name="diagonal">By place. It is 1 where no node is.</param>
    /// <returns>The sign of the determinant, or 1 for a complex one; 0 when a pivot is 0 or not finite.</returns>
    [MethodImpl(Hot)]
    public int Factor(Block values, Block diagonal)
    {
        Load(values, diagonal);
        var sign = 1;
        for (var panel = 0; panel < _panels.Length && sign != 0; panel++)
        {
            TakeUpdates(panel);
            var pivots = _factors.From(_panels[panel].At);
            sign *= !isComplex ? Squares.InvertNegated(pivots) : Squares.TryInvertNegated(pivots, pivots.From(_entries)) ? 1 : 0;
            var columns = _factors.From(_panels[panel].ColumnsAt);
            for (var at = 0; at < _panels[panel].Columns.Length; at++)
            {
                ApplyInverse(pivots, columns.From(at * Group), _entries);
            }
        }

        return sign;
    }

    /// <summary>Replaces a right-hand side, by place, by the solution.</summary>
    [MethodImpl(Hot)]
    public void Solve(Block x)
    {
        var (panels, factors) = (_panels, _factors);
        for (var at = 0; at < panels.Length; at++)
        {
            Block pivots = factors.From(panels[at].At), own = x.From(at * Group);
            ApplyInverse(pivots, own, _length);
            Squares.AddToGroups(1, pivots.From(Square), own, x, panels[at].Below);
            if (isComplex)
            {
                AddOtherParts(pivots.From(Square), own, _length, x, _length, panels[at].Below);
            }
        }

        for (var at = panels.Length - 1; at >= 0; at--)
        {
            Block columns = factors.From(panels[at].ColumnsAt), own = x.From(at * Group);
            var places = panels[at].Columns;
            Squares.AddWeighted(1, columns, x, places, own);
            if (isComplex)
            {
                Squares.AddWeighted(-1, columns.From(_entries), x.From(_length), places, own);
                Squares.AddWeighted(1, columns, x.From(_length), places, own.From(_length));
                Squares.AddWeighted(1, columns.From(_entries), x, places, own.From(_length));
            }
        }
    }

    [MethodImpl(Hot)]
    private void Load(Block values, Block diagonal)
    {
        var (factors, targets) = (_factors, plan.Targets);
        factors.First(isComplex ? 2 * _entries : _entries).Clear();
        for (var entry = 0; entry < targets.Length; entry++)
        {
            factors[targets[entry]] = values[entry];
        }

        for (var part = 0; part <= (isComplex ? 1 : 0); part++)
        {
            for (var panel = 0; panel < _panels.Length; panel++)
            {
                var pivots = factors.From((part * _entries) + _panels[panel].At);
                var own = diagonal.From((part * _length) + (panel * Group));
                for (nint at = 0; at < Group; at++)
                {
                    pivots[at * (Group + 1)] -= own[at];
                }
            }
        }
    }

    [MethodImpl(Hot)]
    private void TakeUpdates(int index)
    {
        ref var panel = ref _panels[index];
        for (var at = 0; at < Group; at++)
        {
            _columnOffsets[(index * Group) + at] = at * Group;
        }

        for (var at = 0; at < panel.Columns.Length; at++)
        {
            _columnOffsets[panel.Columns[at]] = at * Group;
        }

        _squareOffsets[index] = panel.At;
        for (var at = 0; at < panel.Below.Length; at++)
        {
            _squareOffsets[panel.Below[at]] = panel.At + ((at + 1) * Square);
        }

        foreach (var update in panel.Updates)
        {
            ref var earlier = ref _panels[update.Panel];
            var (squares, columns) = (_factors.From(earlier.At + Square), _factors.From(earlier.ColumnsAt));
            var within = earlier.Columns.AsSpan(update.First, update.End - update.First);
            for (var at = update.Square; at < earlier.Below.Length; at++)
            {
                var target = _factors.From(_squareOffsets[earlier.Below[at]]);
                AddProducts(squares.From(at * Square), columns.From(update.First * Group), target, within);
            }

            var beyond = earlier.Columns.AsSpan(update.End);
            var ownColumns = _factors.From(panel.ColumnsAt);
            AddProducts(squares.From(update.Square * Square), columns.From(update.End * Group), ownColumns, beyond);
        }
    }

    [MethodImpl(Inline)]
    private void AddProducts(Block square, Block columns, Block target, ReadOnlySpan<int> places)
    {
        Squares.AddProducts(1, square, columns, target, places, _columnOffsets);
        if (isComplex)
        {
            Squares.AddProducts(-1, square.From(_entries), columns.From(_entries), target, places, _columnOffsets);
            Squares.AddProducts(1, square, columns.From(_entries), target.From(_entries), places, _columnOffsets);
            Squares.AddProducts(1, square.From(_entries), columns, target.From(_entries), places, _columnOffsets);
        }
    }

    /// <summary>Multiplies a column by a square, in its place. Its imaginary part lies some way after it.</summary>
    [MethodImpl(Inline)]
    private void ApplyInverse(Block inverse, Block column, int toImaginary)
    {
        if (isComplex)
        {
            ApplyComplexInverse(inverse, column, toImaginary);
            return;
        }

        Squares.Multiply(inverse, column);
    }

    [MethodImpl(Hot)]
    private void ApplyComplexInverse(Block inverse, Block column, int toImaginary)
    {
        _copy.CopyFrom(column, Group);
        _copy.From(Group).CopyFrom(column.From(toImaginary), Group);
        column.From(toImaginary).First(Group).Clear();
        Squares.Multiply(inverse, column);
        AddOtherParts(inverse, _copy, Group, column, toImaginary, OwnGroup);
    }

    /// <summary>Completes a complex <see cref="Squares.AddToGroups"/>, in which the real parts have been multiplied.</summary>
    [MethodImpl(Hot)]
    private void AddOtherParts(Block squares, Block column, int inColumn, Block target, int inTarget, int[] groups)
    {
        Squares.AddToGroups(-1, squares.From(_entries), column.From(inColumn), target, groups);
        Squares.AddToGroups(1, squares, column.From(inColumn), target.From(inTarget), groups);
        Squares.AddToGroups(1, squares.From(_entries), column, target.From(inTarget), groups);
    }
}
