using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.Growth;

/// <summary>b(z) = 1 - exp(-z/θ), so b_i = 1 - exp(v_i / (2θ²) - u_i/θ).</summary>
internal sealed class SaturatingGrowth(double theta) : GrowthShape
{
    /// <summary>A species that dies at e^40 per unit of time is gone at once; a higher rate would only overflow.</summary>
    private const double LargestExponent = 40;

    private readonly double _perTheta = 1 / theta;

    [MethodImpl(Hot)]
    public override Profile Average(Vec mean, Vec sigma)
    {
        var exponent = ((sigma * sigma * (_perTheta / 2)) - mean) * _perTheta;
        var shortfall = Elementary.Exp(AtMost(exponent, All(LargestExponent)));
        var slope = Less(exponent, All(LargestExponent)) & (shortfall * _perTheta);
        return new(Vec.One - shortfall, slope, -slope * _perTheta);
    }
}
