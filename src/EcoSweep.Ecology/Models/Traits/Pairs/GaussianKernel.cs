using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.Pairs;

/// <summary>Similar species compete most: α_ij = ω/√V exp(-(u_i - u_j)²/V), with V = ω² + 2v_i + 2v_j.</summary>
internal readonly struct GaussianKernel(double omega) : IPairKernel
{
    /// <summary>1/√V</summary>
    [MethodImpl(Inline)]
    public Vec Constant(Vec variances) => Vec.One / Sqrt(All(omega * omega) + (2 * variances));

    [MethodImpl(Inline)]
    public Profile At(Vec difference, Vec constant)
    {
        var x = difference * constant;
        var alpha = omega * constant * Elementary.Decay(-x * x);
        return new(alpha, -2 * x * constant * alpha, Fma(4 * x, x, All(-2)) * constant * constant * alpha);
    }
}
