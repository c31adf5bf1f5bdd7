using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Loci;

/// <summary>
/// dN_iu/dt = b_iu N_i (share of u among i's offspring) - N_iu Σ_jv a_iujv N_jv (Barabás and D'Andrea 2016, supplement, 5.7).
/// The state holds each species' genotype densities, padded to whole groups. The Jacobian is a block for each species minus
/// diag(N) F Fᵀ, so Woodbury's identity solves with it at a cost that is linear in the number of species.
/// </summary>
internal sealed class LociSystem : StiffSystem
{
    private readonly Inheritance _inheritance;
    private readonly double _tolerance;
    private readonly int _genotypes;
    private readonly int _points;
    private readonly Block _pressure;
    private readonly Block _shares;
    private readonly Block _linearisedAt;
    private readonly Columns _coupling;
    private readonly DenseLu _couplingFactors;

    public LociSystem(Workspace workspace, LociSetting setting, double[] sigmas, double tolerance)
    {
        var (spacing, points) = setting.Grid(sigmas.Min(), sigmas.Max());
        (_genotypes, _points, _tolerance) = (setting.Genotypes, (int)points, tolerance);
        Species = [.. sigmas.Select((sigma, index) => new LociSpecies(workspace, setting, index, sigma, spacing, _points))];
        _inheritance = new Inheritance(workspace, setting.Loci, setting.IsHypergeometric);
        _pressure = workspace.Block(_points);
        _shares = workspace.Block(_genotypes);
        _linearisedAt = workspace.Block(Dimension);
        _coupling = workspace.Matrix(_points, _points);
        _couplingFactors = new DenseLu(workspace, _points);
    }

    public List<LociSpecies> Species { get; }

    /// <summary>The length of one species' part of the state.</summary>
    public int Stride => Padded(_genotypes);

    public override int Dimension => Species.Count * Stride;

    [MethodImpl(Hot)]
    public double Total(Block state, int species)
    {
        var sum = default(RunningSum);
        for (var u = 0; u < Stride; u += Width)
        {
            sum.Add(state.At((species * Stride) + u));
        }

        return sum.Total;
    }

    public override void Rates(Block state, Block rates) => Evaluate(state, rates, withJacobian: false);

    public override void Linearise(Block state, Block rates)
    {
        state.First(Dimension).CopyTo(_linearisedAt.First(Dimension));
        Evaluate(state, rates, withJacobian: true);
    }

    [MethodImpl(Hot)]
    public override int Factor(double shift)
    {
        var sign = 1;
        _coupling.Start.First(_coupling.Stride * _points).Clear();
        for (var i = 0; i < Species.Count; i++)
        {
            var species = Species[i];
            sign *= species.Factors.Factor(species.Own, Stride, shift);
            for (var m = 0; sign != 0 && m < _points; m++)
            {
                var response = species.Response[m];
                for (var u = 0; u < Stride; u += Width)
                {
                    response.At(u) = _linearisedAt.At((i * Stride) + u) * species.UseByPoint[m].At(u);
                }

                species.Factors.Solve(response);
                _coupling[m].AddProduct(-1, species.Use, response, _genotypes);
            }
        }

        return sign * _couplingFactors.Factor(_coupling, _points, shift: 1);
    }

    [MethodImpl(Hot)]
    public override void Solve(Block rightHandSide)
    {
        for (var i = 0; i < Species.Count; i++)
        {
            Species[i].Factors.Solve(rightHandSide.From(i * Stride));
        }

        Project(rightHandSide);
        _couplingFactors.Solve(_pressure);
        for (var i = 0; i < Species.Count; i++)
        {
            rightHandSide.From(i * Stride).AddProduct(-1, Species[i].Response, _pressure, _points);
        }
    }

    /// <summary>A genotype may be absent and be born later, so its error is judged against its species' total too.</summary>
    [MethodImpl(Hot)]
    public override void AllowedErrors(Block before, Block after, Block allowed)
    {
        for (var i = 0; i < Species.Count; i++)
        {
            var share = All(0.01 * Math.Abs(Total(before, i)));
            for (var at = i * Stride; at < (i + 1) * Stride; at += Width)
            {
                allowed.At(at) = _tolerance * (Abs(before.At(at)) + share);
            }
        }
    }

    public override void JacobianColumn(int unknown, Span<double> column)
    {
        var (j, v) = Math.DivRem(unknown, Stride);
        for (var i = 0; i < Species.Count; i++)
        {
            for (var u = 0; u < Stride; u++)
            {
                var competition =
                    u < _genotypes && v < _genotypes ? Species[i].Use[u].Dot(Species[j].Use[v], Padded(_points)) : 0;
                column[(i * Stride) + u] = (i == j ? Species[i].Own[v][u] : 0) - (_linearisedAt[(i * Stride) + u] * competition);
            }
        }
    }

    [MethodImpl(Hot)]
    private void Evaluate(Block state, Block rates, bool withJacobian)
    {
        Project(state);
        for (var i = 0; i < Species.Count; i++)
        {
            var (species, densities, result, total) = (
                Species[i],
                state.From(i * Stride),
                rates.From(i * Stride),
                Total(state, i));

            // The result first holds each genotype's death rate.
            result.First(Stride).Clear();
            result.AddProduct(1, species.UseByPoint, _pressure, _points);
            _inheritance.Offspring(densities, total, _shares);
            for (var v = 0; withJacobian && v < _genotypes; v++)
            {
                var column = species.Own[v];
                _inheritance.OffspringOf(v, column);
                for (var u = 0; u < Stride; u += Width)
                {
                    column.At(u) = species.Viability.At(u) * ((2 * column.At(u)) - _shares.At(u));
                }

                column[v] -= result[v];
            }

            for (var spare = _genotypes; withJacobian && spare < Stride; spare++)
            {
                species.Own[spare][spare] = -1;
            }

            for (var u = 0; u < Stride; u += Width)
            {
                result.At(u) = (species.Viability.At(u) * total * _shares.At(u)) - (densities.At(u) * result.At(u));
            }
        }
    }

    /// <summary>Sets the pressure on each grid point to Σ_iu F_ium x_iu.</summary>
    private void Project(Block x)
    {
        _pressure.First(Padded(_points)).Clear();
        for (var i = 0; i < Species.Count; i++)
        {
            _pressure.AddProduct(1, Species[i].Use, x.From(i * Stride), _genotypes);
        }
    }
}
