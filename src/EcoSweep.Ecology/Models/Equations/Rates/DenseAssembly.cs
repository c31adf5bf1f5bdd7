using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>Writes a dense Jacobian. It takes no memory until it is first asked to.</summary>
internal sealed class DenseAssembly(Workspace workspace, RunMemory memory, Unknowns unknowns) : JacobianAssembly
{
    private readonly int[] _starts = memory.Sized.Slots.Starts;
    private DenseSolver? _matrix;

    public override Routine Linearisation => memory.Model.Linearisation;

    public override double Work => Effort.ToFactor(unknowns.Count);

    public override DenseSolver Write()
    {
        _matrix ??= new(workspace, unknowns.Layout.EntryCount);
        Write(_matrix.Resize(unknowns.Count), unknowns.Count, memory.Model.JacobianParts, memory.Sized.JacobianOffsets);
        return _matrix;
    }

    [MethodImpl(Hot)]
    private void Write(Columns jacobian, int dimension, JacobianPart[] parts, RowOffsets[] offsets)
    {
        var length = jacobian.Stride * dimension;
        jacobian.Start.First(length).Clear();
        for (var at = 0; at < parts.Length; at++)
        {
            Add(parts[at], offsets[at], jacobian);
        }

        Undefined.Clear();
        for (var at = 0; at < length; at += Width)
        {
            if (!AllSet(AreFinite(jacobian.Start.At(at))))
            {
                ClearUndefined(jacobian, at);
            }
        }
    }

    private void ClearUndefined(Columns jacobian, int first)
    {
        for (var at = first; at < first + Width; at++)
        {
            if (!double.IsFinite(jacobian.Start[at]))
            {
                jacobian.Start[at] = 0;
                Undefined.Add((at % jacobian.Stride, at / jacobian.Stride));
            }
        }
    }

    [MethodImpl(Hot)]
    private void Add(JacobianPart part, RowOffsets offsets, Columns jacobian)
    {
        var tensor = memory.Machine[part.Values];
        var rowAt = unknowns.UnknownAt.AsSpan(_starts[part.RowState]);
        var columnAt = unknowns.UnknownAt.AsSpan(part.ColumnState < 0 ? _starts[^1] : _starts[part.ColumnState]);
        var (length, rowStride, columnStride) = (offsets.Length, offsets.Strides[1], offsets.Strides[2]);

        // Short vectors that overlap would each wait for the last to be stored.
        var mayBeRun = columnStride == 0 && rowStride == 1 && length >= Width;
        for (var line = 0; line < offsets.Rows[0].Length; line++)
        {
            var values = tensor.From(offsets.Rows[0][line]);
            var (firstRow, firstColumn) = (offsets.Rows[1][line], offsets.Rows[2][line]);
            if (columnStride == 0 && columnAt[firstColumn] < 0)
            {
                continue;
            }

            var top = rowAt[firstRow];
            if (mayBeRun && top >= 0 && rowAt[firstRow + length - 1] == top + length - 1)
            {
                AddRun(jacobian[columnAt[firstColumn]].From(top), values, length);
                continue;
            }

            for (var at = 0; at < length; at++)
            {
                var (row, column) = (rowAt[firstRow + (at * rowStride)], columnAt[firstColumn + (at * columnStride)]);
                if ((row | column) >= 0)
                {
                    jacobian[column][row] += values[at];
                }
            }
        }
    }

    [MethodImpl(Inline)]
    private static void AddRun(Block target, Block values, int length)
    {
        for (var at = 0; at < length; at += Width)
        {
            target.At(at) += Before(length, at) & values.At(at);
        }
    }
}
