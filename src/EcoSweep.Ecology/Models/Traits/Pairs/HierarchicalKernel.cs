using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.Pairs;

/// <summary>Lower traits suppress higher ones: α_ij = ½ erfc(-(u_i - u_j)/√V), with V = ω² + 2v_i + 2v_j.</summary>
internal readonly struct HierarchicalKernel(double omega) : IPairKernel
{
    /// <summary>1/√V</summary>
    [MethodImpl(Inline)]
    public Vec Constant(Vec variances) => Vec.One / Sqrt(AtLeast(All(omega * omega) + (2 * variances), All(1e-100)));

    [MethodImpl(Inline)]
    public Profile At(Vec difference, Vec constant)
    {
        var x = difference * constant;
        var alpha = Elementary.Sigmoid(x, out var bell);
        var slope = 1 / Elementary.SqrtPi * bell * constant;
        return new(alpha, slope, -2 * slope * x * constant);
    }
}
