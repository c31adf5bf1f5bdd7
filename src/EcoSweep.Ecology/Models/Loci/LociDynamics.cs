using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Loci;

/// <summary>
/// dN_iu/dt = b_iu N_i (share of u among i's offspring) - N_iu Σ_jv a_iujv N_jv (Barabás and D'Andrea 2016, supplement, 5.7).
/// The state holds each species' genotype densities, padded to whole groups. The Jacobian is a block for each species minus
/// diag(N) F Fᵀ. Extinction applies to whole species, never to single genotypes.
/// </summary>
internal sealed class LociDynamics : Dynamics
{
    /// <summary>Densities are integrated as they are, so even <c>floor = 0</c> must stop short of underflow.</summary>
    private const double LowestFloor = 1e-100;

    private readonly Inheritance _inheritance;
    private readonly int _genotypes;
    private readonly int _points;
    private readonly LociSpecies[] _founders;
    private readonly List<LociSpecies> _present = [];
    private readonly LowRankSolver _jacobian;
    private readonly Block _pressure;
    private readonly Block _shares;

    public LociDynamics(Workspace workspace, LociSetting setting, double[] sigmas, SolverSettings settings)
        : base(workspace, LayoutOf(setting, sigmas.Length), settings with { Floor = Math.Max(settings.Floor, LowestFloor) })
    {
        var (spacing, points) = setting.Grid(sigmas.Min(), sigmas.Max());
        (_genotypes, _points) = (setting.Genotypes, (int)points);
        _founders = Array.ConvertAll(sigmas, sigma => new LociSpecies(workspace, setting, sigma, spacing, _points));
        _inheritance = new Inheritance(workspace, setting.Loci, setting.IsHypergeometric);
        _jacobian = new(workspace, _genotypes, _points);
        _pressure = workspace.Block(_points);
        _shares = workspace.Block(_genotypes);
    }

    /// <summary>The length of one species' part of the state.</summary>
    public int Stride => Padded(_genotypes);

    public override double RatesWork => Dimension * (_points + _genotypes) / 2.0;

    public override double FactorWork => Dimension * (double)_points * (_points + _genotypes) / 4;

    public override void Rates(Block state, Block rates) => Evaluate(state, rates, withJacobian: false);

    public override ILinearSolver Linearise(Block state, Block rates)
    {
        for (var i = 0; i < _present.Count; i++)
        {
            _present[i].Jacobian.Weights.CopyFrom(state.From(i * Stride), Stride);
        }

        Evaluate(state, rates, withJacobian: true);
        return _jacobian;
    }

    /// <summary>A genotype may be absent and be born later, so its error is judged against its species' total too.</summary>
    [MethodImpl(Hot)]
    public override void AllowedErrors(Block before, Block after, Block allowed)
    {
        for (var i = 0; i < _present.Count; i++)
        {
            var share = All(0.01 * Math.Abs(Total(before, i)));
            for (var at = i * Stride; at < (i + 1) * Stride; at += Width)
            {
                allowed.At(at) = Settings.Tolerance * (Abs(before.At(at)) + share);
            }
        }
    }

    protected override void FollowPresence()
    {
        _present.Clear();
        _present.AddRange(_founders.Where((_, species) => Unknowns.UnknownAt[species * Stride] >= 0));
        _jacobian.Parts.Clear();
        _jacobian.Parts.AddRange(_present.Select(species => species.Jacobian));
    }

    private static StateLayout LayoutOf(LociSetting setting, int species)
    {
        var genotypes = Quantity.InSlots(0, species * Padded(setting.Genotypes), isDensity: true, isLogarithmic: false);
        return new(genotypes with { Members = species });
    }

    [MethodImpl(Hot)]
    private double Total(Block state, int species)
    {
        var sum = default(RunningSum);
        for (var u = 0; u < Stride; u += Width)
        {
            sum.Add(state.At((species * Stride) + u));
        }

        return sum.Total;
    }

    [MethodImpl(Hot)]
    private void Evaluate(Block state, Block rates, bool withJacobian)
    {
        _jacobian.Project(state, _pressure);
        for (var i = 0; i < _present.Count; i++)
        {
            var (species, densities, result, total) = (
                _present[i],
                state.From(i * Stride),
                rates.From(i * Stride),
                Total(state, i));

            // The result first holds each genotype's death rate.
            result.First(Stride).Clear();
            result.AddProduct(1, species.Jacobian.Coupling, _pressure, _points);
            _inheritance.Offspring(densities, total, _shares);
            for (var v = 0; withJacobian && v < _genotypes; v++)
            {
                var column = species.Jacobian.Own[v];
                _inheritance.OffspringOf(v, column);
                for (var u = 0; u < Stride; u += Width)
                {
                    column.At(u) = species.Viability.At(u) * ((2 * column.At(u)) - _shares.At(u));
                }

                column[v] -= result[v];
            }

            for (var spare = _genotypes; withJacobian && spare < Stride; spare++)
            {
                species.Jacobian.Own[spare][spare] = -1;
            }

            for (var u = 0; u < Stride; u += Width)
            {
                result.At(u) = (species.Viability.At(u) * total * _shares.At(u)) - (densities.At(u) * result.At(u));
            }
        }
    }
}
