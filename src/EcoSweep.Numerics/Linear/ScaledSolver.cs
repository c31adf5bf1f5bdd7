using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Functions;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Linear;

/// <summary>Solves with a user's matrix, whose rows and columns may be in any units, and tells how far to trust that.</summary>
internal sealed class ScaledSolver(Workspace workspace, int size)
{
    /// <summary>Above this condition, rounding alone could have made a singular matrix regular.</summary>
    private const double SingularCondition = 1e14;

    /// <summary>If a first trial grows by more than this, the scaling may have misled the choice of pivots.</summary>
    private const double GrowthToRefine = 1e5;

    private const int Trials = 3, Refinements = 2;

    private readonly DenseLu _factors = new(workspace, size);
    private readonly Block _rowScales = workspace.Block(size), _columnScales = workspace.Block(size);
    private readonly Block _first = workspace.Block(size), _second = workspace.Block(size);
    private bool _refines;

    /// <summary>For the caller to write before each use, with finite numbers.</summary>
    public Columns Matrix { get; } = workspace.Matrix(size, size);

    /// <summary>About how much a solution magnifies relative errors in the entries, in the units that suit it best.</summary>
    public double Condition { get; private set; }

    /// <summary>The numbers that one of a size takes up.</summary>
    public static double EntriesFor(double size) => 3 * (size + Group) * (size + Group);

    /// <summary>Roughly the instructions that it takes to factor, and to solve so often.</summary>
    public static double WorkFor(double size, double solves) => (size * size * (10 + (size / 16) + (solves / 2))) + 1000;

    /// <returns>False if the matrix is singular, or cannot be told from one that is.</returns>
    public bool TryFactor()
    {
        Scale();
        Condition = _factors.Factor(Matrix, size, shift: 0) == 0 ? double.PositiveInfinity : EstimateCondition();
        return Condition < SingularCondition;
    }

    /// <summary>The determinant as a number near 1, or 0, times a power of 2. It may be far outside floating point.</summary>
    public (double Significand, int Exponent) FindDeterminant()
    {
        Scale();

        // The factors are those of minus the matrix.
        double significand = _factors.Factor(Matrix, size, shift: 0) * (size % 2 == 0 ? 1 : -1);
        var exponent = 0;
        for (var k = 0; k < size && significand != 0; k++)
        {
            significand *= _factors.PivotAt(k);
            var power = Math.ILogB(significand);
            significand = Math.ScaleB(significand, -power);
            exponent += power - Math.ILogB(_rowScales[k]) - Math.ILogB(_columnScales[k]);
        }

        return (significand, exponent);
    }

    /// <summary>Replaces a right-hand side by the solution.</summary>
    public void Solve(Span<double> values)
    {
        Block solution = _first, correction = _second;
        solution.First(Padded(size)).Clear();
        for (var round = 0; round <= (_refines ? Refinements : 0); round++)
        {
            correction.First(Padded(size)).Clear();
            for (var row = 0; row < size; row++)
            {
                correction[row] = values[row] * _rowScales[row];
            }

            correction.AddProduct(-1, Matrix, solution, round == 0 ? 0 : size);
            _factors.Solve(correction);
            solution.Add(-1, correction, Padded(size));
        }

        for (var row = 0; row < size; row++)
        {
            values[row] = solution[row] * _columnScales[row];
        }
    }

    private static double InversePowerOfTwo(double largest) =>
        largest > 0 ? Math.ScaleB(1, -Math.Max(Math.ILogB(largest), -1000)) : 1;

    /// <summary>Brings the largest entry of each row, and then of each column, near 1. Powers of 2 round nothing.</summary>
    [MethodImpl(Hot)]
    private void Scale()
    {
        var (matrix, rowScales, length) = (Matrix, _rowScales, Padded(size));
        rowScales.First(length).Clear();
        for (var column = 0; column < size; column++)
        {
            for (var row = 0; row < length; row += Width)
            {
                rowScales.At(row) = AtLeast(rowScales.At(row), Abs(matrix[column].At(row)));
            }
        }

        for (var row = 0; row < size; row++)
        {
            rowScales[row] = InversePowerOfTwo(rowScales[row]);
        }

        for (var column = 0; column < size; column++)
        {
            for (var row = 0; row < length; row += Width)
            {
                matrix[column].At(row) *= rowScales.At(row);
            }

            var scale = _columnScales[column] = InversePowerOfTwo(matrix[column].LargestMagnitude(size));
            for (var row = 0; row < length; row += Width)
            {
                matrix[column].At(row) *= scale;
            }
        }
    }

    /// <summary>
    /// The least condition over all scalings is the spectral radius of |A⁻¹| |A| (Bauer 1963). Each trial applies that, with
    /// irregular signs in place of the first bars. The first one finds the units, and the others the growth.
    /// </summary>
    private double EstimateCondition()
    {
        Block units = _first, response = _second;
        units.First(size).Fill(1);
        var condition = 1.0;
        for (var trial = 0; trial < Trials; trial++)
        {
            Disturb(units, response, trial);
            _factors.Solve(response);
            var growth = 0.0;
            for (var row = 0; row < size; row++)
            {
                growth = Math.Max(growth, Math.Abs(response[row]) / units[row]);
                units[row] += Math.Abs(response[row]);
            }

            _refines = trial == 0 ? growth > GrowthToRefine : _refines;
            condition = trial == 0 ? 1 : Math.Max(condition, growth);
        }

        return condition;
    }

    [MethodImpl(Hot)]
    private void Disturb(Block units, Block response, int trial)
    {
        var (matrix, length) = (Matrix, Padded(size));
        response.First(length).Clear();
        for (var column = 0; column < size; column++)
        {
            for (var row = 0; row < length; row += Width)
            {
                response.At(row) = Fma(Abs(matrix[column].At(row)), All(units[column]), response.At(row));
            }
        }

        for (var row = 0; row < size; row++)
        {
            var share = unchecked((long)SplitMix64.Mix((ulong)((Trials * row) + trial + 1))) / (2.0 * long.MaxValue);
            response[row] *= share + Math.CopySign(0.5, share);
        }
    }
}
