using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Sampling;

/// <summary>
/// Finds L with L Lᵀ equal to a covariance matrix, by Cholesky's method. It pivots, since the matrix may be singular, but keeps
/// the members' order where that is safe, so that similar matrices give similar draws.
/// </summary>
internal static class CovarianceFactor
{
    /// <summary>As shares of a member's variance: what is left of it only by rounding, and what L Lᵀ may be off by.</summary>
    private const double RoundingShare = 1e-13, LargestMiss = 1e-7;

    /// <summary>A pivot has at least this much of the share that the best has.</summary>
    private const double PivotShare = 0.1;

    /// <summary>Both matrices have a row in each of their columns.</summary>
    /// <returns>False if the matrix is not symmetric, or has an eigenvalue below 0.</returns>
    public static bool TryFind(Columns covariance, int size, Columns factor)
    {
        factor.Start.First(factor.Stride * size).Clear();

        // Of each member's variance, the share that the columns so far leave unexplained.
        var shares = new double[size];
        for (var member = 0; member < size; member++)
        {
            shares[member] = covariance[member][member] > 0 ? 1 : 0;
        }

        while (shares.Max() is > RoundingShare and var best)
        {
            AddColumn(Array.FindIndex(shares, share => share >= PivotShare * best), covariance, factor, shares);
        }

        return Enumerable.Range(0, size).All(row => Enumerable.Range(0, size).All(column =>
            Math.Abs(Unexplained(covariance, factor, row, column))
            <= LargestMiss * Math.Sqrt(covariance[row][row]) * Math.Sqrt(covariance[column][column])));
    }

    private static void AddColumn(int pivot, Columns covariance, Columns factor, double[] shares)
    {
        var root = Math.Sqrt(shares[pivot] * covariance[pivot][pivot]);
        shares[pivot] = 0;
        for (var member = 0; member < shares.Length; member++)
        {
            if (shares[member] != 0)
            {
                var entry = factor[member][pivot] = Unexplained(covariance, factor, member, pivot) / root;
                shares[member] -= entry * entry / covariance[member][member];
            }
        }

        factor[pivot][pivot] = root;
    }

    private static double Unexplained(Columns covariance, Columns factor, int row, int column) =>
        covariance[row][column] - factor[row].Dot(factor[column], factor.Stride);
}
