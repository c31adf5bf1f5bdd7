using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Linear;

/// <summary>
/// The elimination of a 4 × 4 block on a matrix's diagonal, without pivoting. Uij is an entry of the upper factor, Ni is -1/Uii,
/// and Lij is the multiple of row j that is added to row i.
/// </summary>
internal struct DiagonalBlock
{
    public double U01, U02, U03, U12, U13, U23;
    public double L10, L20, L30, L21, L31, L32;
    public double N0, N1, N2, N3;

    /// <summary>The sign of the block's determinant; 0 when it is singular or not finite.</summary>
    public readonly int Sign
    {
        [MethodImpl(Inline)]
        get => SignOf(N0) * SignOf(N1) * SignOf(N2) * SignOf(N3);
    }

    /// <summary>Takes the block's four columns, each from its first row.</summary>
    [MethodImpl(Inline)]
    public void Eliminate(Block a0, Block a1, Block a2, Block a3)
    {
        (U01, U02, U03) = (a1[0], a2[0], a3[0]);
        N0 = -1 / a0[0];
        (L10, L20, L30) = (a0[1] * N0, a0[2] * N0, a0[3] * N0);

        (U12, U13) = (Fma(L10, U02, a2[1]), Fma(L10, U03, a3[1]));
        N1 = -1 / Fma(L10, U01, a1[1]);
        (L21, L31) = (Fma(L20, U01, a1[2]) * N1, Fma(L30, U01, a1[3]) * N1);

        U23 = Fma(L21, U13, Fma(L20, U03, a3[2]));
        N2 = -1 / Fma(L21, U12, Fma(L20, U02, a2[2]));
        L32 = Fma(L31, U12, Fma(L30, U02, a2[3])) * N2;

        N3 = -1 / Fma(L32, U23, Fma(L31, U13, Fma(L30, U03, a3[3])));
    }

    /// <summary>
    /// Solves with the upper factor, for the four numbers from <paramref name="b"/> on. Gives minus the solution.
    /// </summary>
    [MethodImpl(Inline)]
    public readonly (double, double, double, double) Substitute(Block b)
    {
        var y3 = b[3] * N3;
        var y2 = Fma(U23 * N2, y3, b[2] * N2);
        var y1 = Fma(U12 * N1, y2, Fma(U13 * N1, y3, b[1] * N1));
        var y0 = Fma(U01 * N0, y1, Fma(U02 * N0, y2, Fma(U03 * N0, y3, b[0] * N0)));
        return (y0, y1, y2, y3);
    }

    [MethodImpl(Inline)]
    private static int SignOf(double n) => Math.Abs(n) is > 0 and < double.PositiveInfinity ? (n < 0 ? 1 : -1) : 0;
}
