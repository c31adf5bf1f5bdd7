using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Linear;

/// <summary>A matrix with no structure to use.</summary>
internal sealed class DenseSolver(Workspace workspace, int capacity) : ILinearSolver
{
    private readonly Block _entries = workspace.Block(checked(Padded(capacity) * capacity));
    private readonly DenseLu _factors = new(workspace, capacity);
    private readonly Block _units = workspace.Block(capacity);
    private int _size;
    private bool _hasUnits;

    public Columns Entries => new(_entries, Padded(_size));

    /// <summary>Gives the matrix a new size, and its entries for the caller to write.</summary>
    [MethodImpl(Inline)]
    public Columns Resize(int size)
    {
        _size = size;
        _hasUnits = false;
        return Entries;
    }

    /// <summary>
    /// Has the written matrix solve in these units of its unknowns. Pivots are chosen by their size, which means nothing between
    /// rows whose units are many orders of magnitude apart.
    /// </summary>
    public void UseUnits(Block units)
    {
        const double HarmlessRatio = 1e3;
        var (least, most) = units.Extremes(_size);
        _hasUnits = most > HarmlessRatio * least;
        for (var i = 0; _hasUnits && i < Padded(_size); i++)
        {
            // Powers of 2 round nothing.
            _units[i] = i < _size ? Math.ScaleB(1, Math.ILogB(units[i])) : 1;
        }

        for (var j = 0; _hasUnits && j < _size; j++)
        {
            Divide(Entries[j], _units[j]);
        }
    }

    public void CopyColumn(int index, Block column)
    {
        column.CopyFrom(Entries[index], Padded(_size));
        if (_hasUnits)
        {
            Multiply(column, 1 / _units[index]);
        }
    }

    public int Factor(double shift) => _factors.Factor(Entries, _size, shift);

    public void Solve(Block rightHandSide)
    {
        if (_hasUnits)
        {
            Divide(rightHandSide, 1);
        }

        _factors.Solve(rightHandSide);
        if (_hasUnits)
        {
            Multiply(rightHandSide, 1);
        }
    }

    /// <summary>Each entry over its unit, times a factor.</summary>
    private void Divide(Block vector, double factor)
    {
        for (var i = 0; i < _size; i += Width)
        {
            vector.At(i) = factor * vector.At(i) / _units.At(i);
        }
    }

    private void Multiply(Block vector, double factor)
    {
        for (var i = 0; i < _size; i += Width)
        {
            vector.At(i) = factor * (vector.At(i) * _units.At(i));
        }
    }
}
