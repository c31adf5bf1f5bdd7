using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Growth;
using EcoSweep.Ecology.Models.Traits.Terms;

namespace EcoSweep.Ecology.Models.Traits.HigherOrder;

/// <summary>
/// Two features of the equations as Baruah and John print them: b_i is multiplied by 2 / (√(2π) σ_i) in growth but not in
/// selection, and selection is multiplied by u_i.
/// </summary>
internal sealed class LiteralReading(Term competition, GrowthShape growth) : Term
{
    public override string? Caution => competition.Caution ?? growth.Caution;

    public override void Prepare(Community community)
    {
        competition.Prepare(community);
        growth.Prepare(community);
    }

    [MethodImpl(Hot)]
    public override void Add(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        competition.Add(community, fitness, derivatives);
        for (var i = 0; i < community.Count; i += Width)
        {
            var mean = community.Mean.At(i);
            var b = growth.Average(community, i);
            var prefactor = All(2 / Math.Sqrt(Math.Tau)) / community.Sigma.At(i);
            var gradient = fitness.Gradient.At(i) + b.Slope;
            fitness.Growth.At(i) += prefactor * b.Value;
            fitness.Gradient.At(i) = mean * gradient;
            for (var j = 0; derivatives is not null && j < community.Count; j++)
            {
                derivatives.GradientByDensity[j].At(i) *= mean;
                derivatives.GradientByMean[j].At(i) *= mean;
            }

            derivatives?.AddOwn(i, prefactor * b.Slope, Fma(mean, b.Curvature, gradient));
        }
    }
}
