using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Pairs;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.HigherOrder;

/// <summary>
/// A pair of species acts like one competitor at its midpoint: ε_ijk = κ K(z₀ + u_i - (u_j + u_k)/2), where the pair kernel K
/// takes the variance v_i + (v_j + v_k)/4. With the hierarchical kernel of width Ω this is
/// ε_ijk = κ/2 erfc(-(z₀ + u_i - (u_j + u_k)/2) / √(Ω² + 2v_i + v_j/2 + v_k/2)).
/// </summary>
/// <remarks>
/// Unlike other terms it takes one species i and a vector of pairs, so that it visits only the pairs on K's slope.
/// </remarks>
internal sealed class HierarchicalHoi(Workspace workspace, int capacity, double kappa, double width, double offset) : Term
{
    /// <summary>Where x² is above this, erfc(-x)/2 is 0 or 1 to rounding, and flat.</summary>
    private const double Saturated = 42;

    private readonly HierarchicalKernel _kernel = new(width);
    private readonly PartnerPairs _pairs = new(workspace, capacity);
    private readonly Block _reach = workspace.Block(capacity);
    private readonly (int From, int To)[] _stretches = new (int, int)[capacity];

    // For the derivatives: K, K' and K'' along a stretch, and what each partner adds to one species' row.
    private readonly Columns _profiles = workspace.Matrix(PartnerPairs.PairsAmong(capacity) + Group, 3);
    private readonly Columns _byPartner = workspace.Matrix(capacity, 3);
    private readonly Block _byPartnerBelow = workspace.Block(capacity);
    private readonly int[] _visitingOrder = new int[capacity];
    private double _slack;

    public override void Prepare(Community community)
    {
        _pairs.Forget();
        var widest = community.Variance.Extremes(community.Count).Most;
        for (var i = 0; i < community.Count; i++)
        {
            _reach[i] = Math.Sqrt(Saturated * ((width * width) + (2 * community.Variance[i]) + widest));
            _visitingOrder[i] = i;
        }

        _slack = _reach.Extremes(community.Count).Least / 4;
    }

    [MethodImpl(Hot)]
    public override void Add(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        _pairs.Update(community, _slack);
        for (var i = 0; i < community.Count; i++)
        {
            var centre = offset + community.Mean[i];
            _stretches[i] = _pairs.Between(centre - _reach[i], centre + _reach[i], _stretches[i]);
        }

        if (derivatives is null)
        {
            for (var i = 0; i < community.Count; i++)
            {
                AddStretch(community, i, fitness, keepsProfiles: false);
            }
        }
        else
        {
            AddWithDerivatives(community, fitness, derivatives);
        }
    }

    [MethodImpl(Hot)]
    private void AddStretch(Community community, int i, Fitness fitness, bool keepsProfiles)
    {
        var (from, to) = _stretches[i];
        Block midpoints = _pairs.Midpoint.From(from), variances = _pairs.Variance.From(from), weights = _pairs.Weight.From(from);
        Vec centre = All(offset + community.Mean[i]), ownVariance = All(community.Variance[i]);
        var kernel = _kernel;
        RunningSum growth = default, gradient = default;
        for (var at = 0; at < Padded(to - from); at += Width)
        {
            var k = kernel.At(centre - midpoints.At(at), kernel.Constant(ownVariance + variances.At(at)));
            growth.AddProduct(k.Value, weights.At(at));
            gradient.AddProduct(k.Slope, weights.At(at));
            if (keepsProfiles)
            {
                (_profiles[0].At(at), _profiles[1].At(at), _profiles[2].At(at)) = k;
            }
        }

        fitness.Growth[i] -= kappa * (_pairs.WeightBefore(from) + growth.Total);
        fitness.Gradient[i] -= kappa * gradient.Total;
    }

    /// <summary>Visits the species by rising stretch, so that the pairs below each are summed only once for all.</summary>
    [MethodImpl(Hot)]
    private void AddWithDerivatives(Community community, Fitness fitness, Sensitivity derivatives)
    {
        var (count, density, below) = (community.Count, community.Density, _byPartnerBelow);
        below.First(count).Clear();
        SortVisits(count);
        var pair = 0;
        foreach (var i in _visitingOrder.AsSpan(0, count))
        {
            for (; pair < _stretches[i].From; pair++)
            {
                var (j, k) = _pairs[pair];
                below[j] += density[k];
                below[k] += j == k ? 0 : density[j];
            }

            AddStretch(community, i, fitness, keepsProfiles: true);
            SumByPartner(community, i);
            AddRow(community, i, derivatives);
        }
    }

    /// <summary>An insertion sort, since the order hardly changes.</summary>
    [MethodImpl(Inline)]
    private void SortVisits(int count)
    {
        var order = _visitingOrder;
        for (var next = 1; next < count; next++)
        {
            for (var at = next; at > 0 && _stretches[order[at - 1]].From > _stretches[order[at]].From; at--)
            {
                (order[at - 1], order[at]) = (order[at], order[at - 1]);
            }
        }
    }

    /// <summary>For each partner j, the sums of N_k K, N_k K' and N_k K'' over its k in the stretch.</summary>
    [MethodImpl(Hot)]
    private void SumByPartner(Community community, int i)
    {
        var (from, to) = _stretches[i];
        var density = community.Density;
        Block values = _profiles[0], slopes = _profiles[1], curvatures = _profiles[2];
        Block valueSums = _byPartner[0], slopeSums = _byPartner[1], curvatureSums = _byPartner[2];
        valueSums.First(3 * _byPartner.Stride).Clear();
        for (var at = 0; at < to - from; at++)
        {
            var (j, k) = _pairs[from + at];
            var (value, slope, curvature) = (values[at], slopes[at], curvatures[at]);
            var (withJ, withK) = (density[k], j == k ? 0 : density[j]);
            valueSums[j] = Fma(withJ, value, valueSums[j]);
            slopeSums[j] = Fma(withJ, slope, slopeSums[j]);
            curvatureSums[j] = Fma(withJ, curvature, curvatureSums[j]);
            valueSums[k] = Fma(withK, value, valueSums[k]);
            slopeSums[k] = Fma(withK, slope, slopeSums[k]);
            curvatureSums[k] = Fma(withK, curvature, curvatureSums[k]);
        }
    }

    /// <summary>A partner can be j or k, which doubles its effect. Its mean moves the midpoint by half.</summary>
    [MethodImpl(Hot)]
    private void AddRow(Community community, int i, Sensitivity derivatives)
    {
        Columns growthByDensity = derivatives.GrowthByDensity, growthByMean = derivatives.GrowthByMean;
        Columns gradientByDensity = derivatives.GradientByDensity, gradientByMean = derivatives.GradientByMean;
        double ownSlope = 0, ownCurvature = 0;
        for (var j = 0; j < community.Count; j++)
        {
            var slope = kappa * community.Density[j] * _byPartner[1][j];
            var curvature = kappa * community.Density[j] * _byPartner[2][j];
            growthByDensity[j][i] -= 2 * kappa * (_byPartnerBelow[j] + _byPartner[0][j]);
            gradientByDensity[j][i] -= 2 * kappa * _byPartner[1][j];
            growthByMean[j][i] += slope;
            gradientByMean[j][i] += curvature;
            ownSlope -= slope;
            ownCurvature -= curvature;
        }

        growthByMean[i][i] += ownSlope;
        gradientByMean[i][i] += ownCurvature;
    }
}
