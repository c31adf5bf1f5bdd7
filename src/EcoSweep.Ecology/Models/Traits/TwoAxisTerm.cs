using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Growth;
using EcoSweep.Ecology.Models.Traits.Pairs;
using EcoSweep.Ecology.Models.Traits.Terms;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>
/// Growth and competition on a trait plane (Barabás and D'Andrea 2016, supplement, section 6). Both are products over the axes:
/// b_i = b(u_i1) b(u_i2), and α_ij = ω²/V exp(-|u_i - u_j|²/V).
/// </summary>
internal sealed class TwoAxisTerm(GrowthShape growth, GaussianKernel kernel) : Term
{
    [MethodImpl(Hot)]
    public override void Add(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        var (first, second) = (community.Means[0], community.Means[1]);
        for (var i = 0; i < community.Count; i += Width)
        {
            var total = Surface.Product(
                growth.Average(first.At(i), community.Sigma.At(i)),
                growth.Average(second.At(i), community.Sigma.At(i)));
            for (var j = 0; j < community.Count; j++)
            {
                var density = community.Density[j];
                if (density < community.Negligible)
                {
                    continue;
                }

                var constant = kernel.Constant(community.Variance.At(i) + All(community.Variance[j]));
                var alpha = Surface.Product(
                    kernel.At(first.At(i) - All(first[j]), constant),
                    kernel.At(second.At(i) - All(second[j]), constant));
                total = total.Less(density, alpha);
                for (var part = 0; derivatives is not null && part < 3; part++)
                {
                    derivatives.Of(part, 0)[j].At(i) -= alpha.Derivative(part, 0);
                    derivatives.Of(part, 1)[j].At(i) += density * alpha.Derivative(part, 1);
                    derivatives.Of(part, 2)[j].At(i) += density * alpha.Derivative(part, 2);
                }
            }

            for (var part = 0; part < 3; part++)
            {
                fitness.Parts[part].At(i) += total.Derivative(part, 0);
                derivatives?.AddDiagonal(derivatives.Of(part, 1), i, total.Derivative(part, 1));
                derivatives?.AddDiagonal(derivatives.Of(part, 2), i, total.Derivative(part, 2));
            }
        }
    }

    /// <summary>A coefficient with its derivatives by the own mean on axes 1 and 2.</summary>
    private readonly record struct Surface(Vec Value, Vec By1, Vec By2, Vec By11, Vec By12, Vec By22)
    {
        [MethodImpl(Inline)]
        public static Surface Product(Profile a, Profile b) =>
            new(
                a.Value * b.Value,
                a.Slope * b.Value,
                a.Value * b.Slope,
                a.Curvature * b.Value,
                a.Slope * b.Slope,
                a.Value * b.Curvature);

        [MethodImpl(Inline)]
        public Surface Less(double times, Surface other) =>
            new(
                Value - (times * other.Value),
                By1 - (times * other.By1),
                By2 - (times * other.By2),
                By11 - (times * other.By11),
                By12 - (times * other.By12),
                By22 - (times * other.By22));

        /// <summary>Differentiated by two axes, where 0 stands for none.</summary>
        [MethodImpl(Inline)]
        public Vec Derivative(int one, int other) =>
            (one + other, one * other) switch
            {
                (0, _) => Value,
                (1, _) => By1,
                (2, 0) => By2,
                (2, _) => By11,
                (3, _) => By12,
                _ => By22,
            };
    }
}
