using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.Factorised;

/// <summary>
/// The Gaussian pair kernel and the overlap kernel with Ω = 0, with no double or triple sum. With U and F of
/// <see cref="ResourceGrid"/>, Σ_j α_ij N_j = ∫ U_i F dy and Σ_jk ε_ijk N_j N_k = κ ∫ U_i F² dy, and a plain sum over the grid
/// gives both to rounding.
/// </summary>
internal sealed class ResourceAxis : Term
{
    private const int MostPoints = 1024;

    private readonly double _kappa;
    private readonly double _pairWeight;
    private readonly Term _direct;
    private readonly ResourceGrid _grid;
    private readonly Block _pressure;
    private readonly Block _useSlope;
    private readonly Block _byDensity;
    private readonly Block _byMean;

    /// <param name="workspace">Memory for the grid.</param>
    /// <param name="capacity">The most species.</param>
    /// <param name="omega">ω</param>
    /// <param name="kappa">κ; 0 leaves the overlap kernel out.</param>
    /// <param name="pairWeight">1 to include the pair kernel, 0 to leave it out.</param>
    /// <param name="direct">The same sums term by term, for when the grid would be the slower way.</param>
    public ResourceAxis(Workspace workspace, int capacity, double omega, double kappa, double pairWeight, Term direct)
    {
        (_kappa, _pairWeight, _direct) = (kappa, pairWeight, direct);
        var mostPoints = PointLimit(capacity, withDerivatives: false);
        var tableSize = kappa == 0 ? 0 : Padded(capacity) * ResourceGrid.Room(mostPoints);
        _grid = new ResourceGrid(workspace, capacity, mostPoints, omega);
        _pressure = workspace.Block(ResourceGrid.Room(mostPoints));
        _useSlope = workspace.Block(tableSize);
        _byDensity = workspace.Block(tableSize);
        _byMean = workspace.Block(tableSize);
    }

    public override void Prepare(Community community)
    {
        _direct.Prepare(community);

        // A product of three U is narrower than one of two, and needs a finer grid.
        _grid.Prepare(community, spacing: _kappa == 0 ? 0.25 : 0.2);
    }

    [MethodImpl(Hot)]
    public override void Add(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        var (lowest, highest) = community.Mean.Extremes(community.Count);
        var points = _grid.PointsNeeded(lowest, highest);
        if (!(points < PointLimit(community.Count, derivatives is not null)))
        {
            _direct.Add(community, fitness, derivatives);
            return;
        }

        _grid.Lay(community, lowest, (int)points);
        for (var m = 0; m < _grid.Points; m += Width)
        {
            var f = _grid.Totals.At(m);
            _pressure.At(m) = -_grid.Spacing * f * Fma(All(_kappa), f, All(_pairWeight));
        }

        AddPressure(community, fitness);
        if (derivatives is not null)
        {
            AddOwnEffects(community, derivatives);
            AddEffectsOfOthers(community, derivatives);
        }
    }

    /// <summary>Where the direct sum becomes the faster way, as measured. For the derivatives of pairs it always is.</summary>
    private int PointLimit(int species, bool withDerivatives)
    {
        if (_kappa != 0)
        {
            return (int)Math.Min(MostPoints, (withDerivatives ? 1 : 1.6) * species * (species + 1));
        }

        return withDerivatives ? 0 : Math.Min(MostPoints, 5 * species / 2);
    }

    /// <summary>r_i gains Σ U_i P over the points, where P = -(F + κF²) dy is the pressure. U' = -4(u - y) U / A.</summary>
    [MethodImpl(Hot)]
    private void AddPressure(Community community, Fitness fitness)
    {
        var (use, positions, points, pressure) = (_grid.Use, _grid.Positions, _grid.Points, _pressure);
        for (var i = 0; i < community.Count; i += Width)
        {
            var mean = community.Mean.At(i);
            Vec growth = Vec.Zero, evenMoment = Vec.Zero, oddMoment = Vec.Zero;
            var column = use.Start.From(i);
            for (nint m = 0; m < points; m += 2)
            {
                var even = column.At(0) * pressure[m];
                column = use.Next(column);
                var odd = column.At(0) * pressure[m + 1];
                column = use.Next(column);
                growth += even + odd;
                evenMoment = Fma(even, mean - All(positions[m]), evenMoment);
                oddMoment = Fma(odd, mean - All(positions[m + 1]), oddMoment);
            }

            fitness.Growth.At(i) += growth;
            fitness.Gradient.At(i) -= 4 * _grid.PerA.At(i) * (evenMoment + oddMoment);
        }
    }

    /// <summary>Also tabulates U', and how the pressure changes with each species' density and mean.</summary>
    [MethodImpl(Hot)]
    private void AddOwnEffects(Community community, Sensitivity derivatives)
    {
        var (positions, totals, pressure) = (_grid.Positions, _grid.Totals, _pressure);
        var (byPairs, byTriples) = (-_grid.Spacing * _pairWeight, -_grid.Spacing * 2 * _kappa);
        nint stride = _grid.Use.Stride, points = _grid.Points;
        for (var i = 0; i < community.Count; i += Width)
        {
            Block use = _grid.Use.Start, useSlope = _useSlope, byDensity = _byDensity, byMean = _byMean;
            Vec mean = community.Mean.At(i), density = community.Density.At(i), rate = -4 * _grid.PerA.At(i);
            Vec gradient = Vec.Zero, curvature = Vec.Zero;
            for (nint m = 0, at = i; m < points; m++, at += stride)
            {
                var distance = mean - All(positions[m]);
                var slope = useSlope.At(at) = rate * distance * use.At(at);
                gradient = Fma(slope, All(pressure[m]), gradient);
                curvature = Fma(rate * Fma(distance, slope, use.At(at)), All(pressure[m]), curvature);
                var pressureByTotal = Fma(byTriples, totals[m], byPairs);
                byDensity.At(at) = pressureByTotal * use.At(at);
                byMean.At(at) = pressureByTotal * slope * density;
            }

            derivatives.AddOwn(i, gradient, curvature);
        }
    }

    /// <summary>Takes two partners at a time, since one alone would leave the processor waiting for its sums.</summary>
    [MethodImpl(Hot)]
    private void AddEffectsOfOthers(Community community, Sensitivity derivatives)
    {
        nint stride = _grid.Use.Stride;
        for (var j = 0; j < community.Count; j += 2)
        {
            var (from, to) = _grid.PointsUsed(community, j, Math.Min(j + 1, community.Count - 1));
            nint start = from * stride, end = to * stride;
            Block byDensity = _byDensity.From(j), byMean = _byMean.From(j);
            for (var i = 0; i < community.Count; i += Width)
            {
                Block use = _grid.Use.Start.From(i), useSlope = _useSlope.From(i);
                Effect first = default, second = default;
                for (var at = start; at < end; at += stride)
                {
                    first.Add(use.At(at), useSlope.At(at), All(byDensity[at]), All(byMean[at]));
                    second.Add(use.At(at), useSlope.At(at), All(byDensity[at + 1]), All(byMean[at + 1]));
                }

                first.AddTo(derivatives, i, j);
                if (j + 1 < community.Count)
                {
                    second.AddTo(derivatives, i, j + 1);
                }
            }
        }
    }

    /// <summary>One partner's effect, summed over the points.</summary>
    private struct Effect
    {
        private Vec _growthByDensity;
        private Vec _gradientByDensity;
        private Vec _growthByMean;
        private Vec _gradientByMean;

        [MethodImpl(Inline)]
        public void Add(Vec use, Vec useSlope, Vec pressureByDensity, Vec pressureByMean)
        {
            _growthByDensity = Fma(use, pressureByDensity, _growthByDensity);
            _gradientByDensity = Fma(useSlope, pressureByDensity, _gradientByDensity);
            _growthByMean = Fma(use, pressureByMean, _growthByMean);
            _gradientByMean = Fma(useSlope, pressureByMean, _gradientByMean);
        }

        [MethodImpl(Inline)]
        public readonly void AddTo(Sensitivity derivatives, int first, int partner) =>
            derivatives.AddPartner(first, partner, _growthByDensity, _gradientByDensity, _growthByMean, _gradientByMean);
    }
}
