using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Traits.HigherOrder;

/// <summary>
/// The Gaussian pair kernel and the overlap kernel with Ω = 0, with no double or triple sum. Species i uses resource y at
/// the rate U_i(y) = √(2ω / (√π A_i)) exp(-2(u_i - y)² / A_i), with A_i = ω² + 4v_i, and all together use F(y) = Σ_j N_j U_j(y).
/// Then Σ_j α_ij N_j = ∫ U_i F dy and Σ_jk ε_ijk N_j N_k = κ ∫ U_i F² dy, and a plain sum over a grid gives both to rounding.
/// </summary>
/// <param name="workspace">Memory for the grid.</param>
/// <param name="capacity">The most species.</param>
/// <param name="omega">ω</param>
/// <param name="kappa">κ</param>
/// <param name="pairWeight">1 to include the pair kernel, 0 to leave it out.</param>
/// <param name="direct">The same sums term by term, for when the grid would be the slower way.</param>
internal sealed class ResourceAxis(Workspace workspace, int capacity, double omega, double kappa, double pairWeight, Term direct)
    : Term
{
    private const int MostPoints = 1024;

    private readonly Block _perA = workspace.Block(capacity);
    private readonly Block _height = workspace.Block(capacity);
    private readonly Block _use = workspace.Block(Padded(capacity) * PointLimit(capacity));
    private readonly Block _useSlope = workspace.Block(Padded(capacity) * PointLimit(capacity));
    private readonly Block _pressure = workspace.Block(MostPoints);
    private readonly Block _pressureSlope = workspace.Block(MostPoints);
    private double _spacing;
    private double _reach;

    public override void Prepare(Community community)
    {
        direct.Prepare(community);
        double narrowest = double.PositiveInfinity,
            widest = 0;
        for (var i = 0; i < community.Count; i++)
        {
            var a = (omega * omega) + (4 * community.Variance[i]);
            (_perA[i], _height[i]) = (1 / a, Math.Sqrt(2 * omega / (Elementary.SqrtPi * a)));
            (narrowest, widest) = (Math.Min(narrowest, a), Math.Max(widest, a));
        }

        // Products of two U are wider than those of three, and reach further.
        (_spacing, _reach) = (0.2 * Math.Sqrt(narrowest), 3 * Math.Sqrt(widest));
    }

    [MethodImpl(Hot)]
    public override void Add(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        var (count, mean) = (community.Count, community.Mean);
        var (lowest, highest) = mean.Extremes(count);
        var span = (highest - lowest + (2 * _reach)) / _spacing;
        if (!(span + 1 < PointLimit(count)))
        {
            direct.Add(community, fitness, derivatives);
            return;
        }

        var (points, first) = ((int)span + 2, lowest - _reach);
        Columns use = new(_use, Padded(count)),
            useSlope = new(_useSlope, Padded(count));
        Lay(community, first, points, use, useSlope);
        for (var i = 0; i < count; i += Width)
        {
            Vec growth = Vec.Zero,
                gradient = Vec.Zero;
            for (var m = 0; m < points; m++)
            {
                growth = Fma(use[m].At(i), All(_pressure[m]), growth);
                gradient = Fma(useSlope[m].At(i), All(_pressure[m]), gradient);
            }

            fitness.Growth.At(i) += growth;
            fitness.Gradient.At(i) += gradient;
            if (derivatives is not null)
            {
                var curvature = Vec.Zero;
                for (var m = 0; m < points; m++)
                {
                    var useCurvature =
                        -4 * _perA.At(i) * Fma(mean.At(i) - All(first + (m * _spacing)), useSlope[m].At(i), use[m].At(i));
                    curvature = Fma(useCurvature, All(_pressure[m]), curvature);
                }

                derivatives.AddOwn(i, gradient, curvature);
                AddEffectsOfOthers(community, derivatives, i, points, use, useSlope);
            }
        }
    }

    /// <summary>A grid point costs about half of what a pair (j, k) costs the direct sum.</summary>
    private static int PointLimit(int species) => (int)Math.Min(MostPoints, (long)species * (species + 3));

    /// <summary>Tabulates U and its slope by u, the pressure -(F + κF²) dy, and that pressure's derivative by F.</summary>
    [MethodImpl(Hot)]
    private void Lay(Community community, double first, int points, Columns use, Columns useSlope)
    {
        var (count, density, mean, perA, height) = (community.Count, community.Density, community.Mean, _perA, _height);
        for (var m = 0; m < points; m++)
        {
            var (y, total) = (All(first + (m * _spacing)), Vec.Zero);
            for (var i = 0; i < count; i += Width)
            {
                var distance = mean.At(i) - y;
                var rate = -2 * perA.At(i) * distance;
                var u = use[m].At(i) = height.At(i) * Elementary.Decay(rate * distance);
                useSlope[m].At(i) = (rate + rate) * u;
                total = Fma(u, density.At(i), total);
            }

            var f = Sum(total);
            _pressure[m] = -_spacing * f * (pairWeight + (kappa * f));
            _pressureSlope[m] = -_spacing * (pairWeight + (2 * kappa * f));
        }
    }

    [MethodImpl(Hot)]
    private void AddEffectsOfOthers(
        Community community,
        Sensitivity derivatives,
        int i,
        int points,
        Columns use,
        Columns useSlope)
    {
        var pressureSlope = _pressureSlope;
        for (var j = 0; j < community.Count; j++)
        {
            Vec growthByDensity = Vec.Zero,
                growthByMean = Vec.Zero,
                gradientByDensity = Vec.Zero,
                gradientByMean = Vec.Zero;
            for (var m = 0; m < points; m++)
            {
                Vec byDensity = All(use[m][j] * pressureSlope[m]),
                    byMean = All(useSlope[m][j] * pressureSlope[m]);
                growthByDensity = Fma(use[m].At(i), byDensity, growthByDensity);
                growthByMean = Fma(use[m].At(i), byMean, growthByMean);
                gradientByDensity = Fma(useSlope[m].At(i), byDensity, gradientByDensity);
                gradientByMean = Fma(useSlope[m].At(i), byMean, gradientByMean);
            }

            derivatives.AddPartner(
                i,
                j,
                growthByDensity,
                gradientByDensity,
                growthByMean * community.Density[j],
                gradientByMean * community.Density[j]);
        }
    }
}
