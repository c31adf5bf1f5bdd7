using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>Computes a function of the matrices in a tensor's last two axes. None of them minds a transposition.</summary>
/// <param name="function">Which.</param>
/// <param name="entries">The matrices.</param>
/// <param name="areKept">In its last axis, 0 for the members that are left out.</param>
/// <param name="target">It has a number for each matrix.</param>
internal sealed class MatrixEvaluation(
    MatrixFunction function, IndexedTensor entries, IndexedTensor areKept, IndexedTensor target)
    : Procedure
{
    public override IEnumerable<Tensor> Sources => [entries.Tensor, areKept.Tensor];

    private bool IsDeterminant => function is MatrixFunction.Determinant or MatrixFunction.LogDeterminant;

    public override double WorkspaceFor(int[] sizes) => ScaledSolver.EntriesFor(SizeOf(sizes)) * 4 / 3;

    public override double WorkFor(int[] sizes)
    {
        double size = SizeOf(sizes);
        var each = IsDeterminant ? ScaledSolver.WorkFor(size, solves: 0) : (size * size * (100 + size)) + 1000;
        return IndexedTensor.CountOf(target.Axes, sizes) * each;
    }

    public override KernelCode CodeFor(int[] sizes)
    {
        var (size, inTarget) = (SizeOf(sizes), target.OffsetsAlong(target.Axes, sizes));
        var (inEntries, inKept) = (entries.OffsetsAlong(target.Axes, sizes), areKept.OffsetsAlong(target.Axes, sizes));
        return table =>
        {
            for (var at = 0; at < inTarget.Length; at++)
            {
                var matrix = new Columns(Machine.Find(table, entries.Tensor).From(inEntries[at]), Padded(size));
                var kept = Machine.Find(table, areKept.Tensor).From(inKept[at]).First(size);
                Machine.Find(table, target.Tensor)[inTarget[at]] = Evaluate(matrix, kept);
            }
        };
    }

    private int SizeOf(int[] sizes) => sizes[entries.Axes[^1].Set];

    private double Evaluate(Columns matrix, ReadOnlySpan<double> kept)
    {
        var size = 0;
        var members = kept.Length <= 64 ? stackalloc int[kept.Length] : new int[kept.Length];
        for (var member = 0; member < kept.Length; member++)
        {
            if (double.IsNaN(kept[member]))
            {
                return double.NaN;
            }

            if (kept[member] != 0)
            {
                members[size++] = member;
            }
        }

        var (byColumns, largest) = (new double[size * size], 0.0);
        for (var column = 0; column < size; column++)
        {
            var source = matrix[members[column]];
            for (var row = 0; row < size; row++)
            {
                largest = Math.Max(largest, Math.Abs(byColumns[(column * size) + row] = source[members[row]]));
            }
        }

        return !double.IsFinite(largest) ? double.NaN
            : IsDeterminant ? OfDeterminant(byColumns, size)
            : size == 0 ? double.NaN
            : OfSpectrum(byColumns, size, largest);
    }

    private double OfSpectrum(double[] byColumns, int size, double largest)
    {
        // The iterations take squares, which must stay within floating point in any unit.
        var exponent = largest > 0 ? Math.Max(Math.ILogB(largest), -1000) : 0;
        var scale = Math.ScaleB(1, -exponent);
        foreach (ref var entry in byColumns.AsSpan())
        {
            entry *= scale;
        }

        if (function == MatrixFunction.SignOfEigenvalue && QuickInstability.IsProven(byColumns, size))
        {
            return 1;
        }

        var spectrum = new Spectrum(byColumns, size, mayBeSymmetric: true);
        return Math.ScaleB(function == MatrixFunction.SpectralRadius ? spectrum.Radius : spectrum.Leading.Real, exponent);
    }

    private double OfDeterminant(double[] byColumns, int size)
    {
        using var workspace = new Workspace();
        var solver = new ScaledSolver(workspace, size);
        for (var column = 0; column < size; column++)
        {
            byColumns.AsSpan(column * size, size).CopyTo(solver.Matrix[column].First(size));
        }

        var (significand, exponent) = size == 0 ? (1, 0) : solver.FindDeterminant();
        return function == MatrixFunction.Determinant
            ? Math.ScaleB(significand, exponent) + 0.0
            : Fma(exponent, Elementary.Ln2High, Elementary.Log(Math.Abs(significand)));
    }
}
