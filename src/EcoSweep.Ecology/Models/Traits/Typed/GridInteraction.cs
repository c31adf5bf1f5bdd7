using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Formulas.Averaging;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.Typed;

/// <summary>
/// A smooth typed pair kernel of any form. With the kernel K and each trait distribution p_i on one grid of phenotypes,
/// α_ij = p_iᵀ K p_j, and all competition is one product of K with Σ_j N_j p_j. Where no such grid will do, the general term
/// takes over.
/// </summary>
internal sealed class GridInteraction(Workspace workspace, int capacity, CompiledFormula formula, Term general) : Term
{
    private const int Points = KernelTable.MostPoints;

    // In standard deviations: how far a distribution reaches, and the spacing at which a plain sum over it is exact.
    private const double Reach = 8.5;
    private const double WidestSpacing = 0.6;

    private readonly KernelTable _kernel = new(workspace, formula);
    private readonly Columns _shares = workspace.Matrix(Points, capacity);
    private readonly Columns _slopes = workspace.Matrix(Points, capacity);
    private readonly Columns _curvatures = workspace.Matrix(Points, capacity);
    private readonly (int From, int To)[] _windows = new (int, int)[capacity];
    private readonly bool[] _isOccupied = new bool[Points / Group];
    private readonly Block _population = workspace.Block(Points);
    private readonly Block _pressure = workspace.Block(Points);
    private bool? _hasGrid;

    public override string? Caution => _hasGrid == false ? general.Caution : null;

    public override void Prepare(Community community) => general.Prepare(community);

    public override void Add(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        var (lowest, highest) = community.Mean.Extremes(community.Count);
        var (narrowest, widest) = community.Sigma.Extremes(community.Count);
        var (from, to) = (lowest - (Reach * widest), highest + (Reach * widest));

        // The grid follows accepted states, and keeps a margin for the trial states that start from them.
        var margin = (to - from) / 16;
        if (_hasGrid is null || (_hasGrid.Value && community.IsAccepted && !Covers(from - (margin / 2), to + (margin / 2))))
        {
            _hasGrid = _kernel.TryCover(from - margin, to + margin, WidestSpacing * narrowest) && HasLightTails(community);
        }

        if (!_hasGrid.Value)
        {
            general.Add(community, fitness, derivatives);
        }
        else if (Covers(from, to) && double.IsFinite(community.Mean.Dot(community.Density, Padded(community.Count))))
        {
            Spread(community);
            AddCompetition(community, fitness, derivatives);
        }
        else
        {
            fitness.Growth[0] = double.NaN;
        }
    }

    /// <summary>A kernel that is vastly larger away from a mean can weigh much beyond the distribution's reach.</summary>
    private bool HasLightTails(Community community) =>
        Enumerable.Range(0, community.Count)
            .All(i => _kernel.Largest <= 1e5 * Math.Max(1, Math.Abs(_kernel.NearDiagonal(community.Mean[i]))));

    private bool Covers(double from, double to) => from >= _kernel.First && to <= _kernel.Last;

    /// <summary>Lays each distribution and its derivatives by the mean on the grid, and sums the population.</summary>
    [MethodImpl(Hot)]
    private void Spread(Community community)
    {
        var (first, spacing) = (_kernel.First, _kernel.Spacing);
        _population.First(_kernel.Values.Stride).Clear();
        Array.Clear(_isOccupied);
        for (var i = 0; i < community.Count; i++)
        {
            var (centre, reach, perSigma) = (community.Mean[i] - first, Reach * community.Sigma[i], 1 / community.Sigma[i]);
            var from = (int)((centre - reach) / spacing) & -Group;
            var to = Padded((int)((centre + reach) / spacing));
            _windows[i] = (from, to);
            for (var at = from; at < to; at += Width)
            {
                var x = Fma(Vec.Indices + All(at), All(spacing), All(-centre)) * perSigma;
                var share = _shares[i].At(at) = spacing * perSigma / Math.Sqrt(Math.Tau) * Elementary.Decay(-0.5 * x * x);
                _slopes[i].At(at) = share * x * perSigma;
                _curvatures[i].At(at) = share * Fma(x, x, -Vec.One) * (perSigma * perSigma);
                _population.At(at) += share * community.Density[i];
                _isOccupied[at / Group] = true;
            }
        }
    }

    [MethodImpl(Hot)]
    private void AddCompetition(Community community, Fitness fitness, Sensitivity? derivatives)
    {
        Press(_population, (0, _kernel.Values.Stride));
        for (var i = 0; i < community.Count; i++)
        {
            var gradient = -Felt(_slopes, i);
            fitness.Growth[i] -= Felt(_shares, i);
            fitness.Gradient[i] += gradient;
            if (derivatives is not null)
            {
                derivatives.GrowthByMean[i][i] += gradient;
                derivatives.GradientByMean[i][i] -= Felt(_curvatures, i);
            }
        }

        for (var variable = 0; derivatives is not null && variable < 2; variable++)
        {
            for (var j = 0; j < community.Count; j++)
            {
                Press(variable == 0 ? _shares[j] : _slopes[j], _windows[j]);
                var scale = variable == 0 ? 1 : community.Density[j];
                for (var i = 0; i < community.Count; i++)
                {
                    derivatives.Of(0, variable)[j][i] -= scale * Felt(_shares, i);
                    derivatives.Of(1, variable)[j][i] -= scale * Felt(_slopes, i);
                }
            }
        }
    }

    /// <summary>Sets the pressure on the occupied phenotypes to K times a distribution of competitors.</summary>
    [MethodImpl(Hot)]
    private void Press(Block competitors, (int From, int To) window)
    {
        var (kernel, pressure, isOccupied) = (_kernel.Values, _pressure, _isOccupied);
        pressure.First(kernel.Stride).Clear();
        for (var y = window.From; y < window.To; y += Group)
        {
            for (var z = 0; isOccupied[y / Group] && z < kernel.Stride; z += Width)
            {
                if (isOccupied[z / Group])
                {
                    var sum = pressure.At(z);
                    for (var column = y; column < y + Group; column++)
                    {
                        sum = Fma(kernel[column].At(z), All(competitors[column]), sum);
                    }

                    pressure.At(z) = sum;
                }
            }
        }
    }

    [MethodImpl(Inline)]
    private double Felt(Columns weights, int species)
    {
        var (from, to) = _windows[species];
        return weights[species].From(from).Dot(_pressure.From(from), to - from);
    }
}
