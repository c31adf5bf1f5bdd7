using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Ecology.Simulation;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>
/// A trait community rests when r_i = 0 for each established species, and s_i = 0 for those of them that evolve. The unknowns
/// are their log densities and their means in units of the trait scale. Rare species count as absent.
/// </summary>
internal sealed class TraitRest(Workspace workspace, TraitEquations equations, TraitScales scales, SolverSettings settings)
    : IRestConditions
{
    private const double RareDensity = 1e-9;

    /// <summary>A growth rate below this is rounding.</summary>
    private const double NoGrowth = 1e-13;

    /// <summary>Over this share of the trait scale, the fitness landscape is straight.</summary>
    private const double HarmlessTravel = 1e-4;

    private readonly RestFinder _finder = new(workspace, equations.Dimension, settings);
    private readonly Columns _jacobian = workspace.Matrix(equations.Dimension, equations.Dimension);
    private readonly DenseLu _factors = new(workspace, equations.Dimension);
    private readonly List<(int Kind, int Species)> _unknowns = new(equations.Dimension);
    private readonly bool[] _isRare = new bool[equations.Community.Count];
    private Block _state;
    private bool _ignoresRare;

    public double RareLevel { get; } = equations.Scale.Level(RareDensity);

    public int Count => _unknowns.Count;

    private Community Community => equations.Community;

    public Rest Test(Block state, double timeLeft)
    {
        _state = state;
        equations.Load(state);

        // At the end time a species may still linger on Q's ramp. It counts as rare if it is no survivor, but keeps its effect.
        _ignoresRare = timeLeft > 0;
        _unknowns.Clear();
        for (var kind = 0; kind < equations.Kinds; kind++)
        {
            for (var i = 0; i < Community.Count; i++)
            {
                _isRare[i] = Community.Density[i] <= (_ignoresRare ? RareDensity : settings.SurvivalThreshold);
                if (!_isRare[i] && (kind == 0 || Community.GeneticVariance[i] > 0))
                {
                    _unknowns.Add((kind, i));
                }
            }
        }

        return _finder.Test(this, timeLeft);
    }

    public bool IsMean(int unknown) => _unknowns[unknown].Kind > 0;

    public void Evaluate(Block offset, Block residuals)
    {
        Displace(offset);
        for (var i = 0; _ignoresRare && i < Community.Count; i++)
        {
            Community.Density[i] = _isRare[i] ? 0 : Community.Density[i];
        }

        equations.Field.Evaluate(withDerivatives: true);
        for (var column = 0; column < Count; column++)
        {
            var (variable, j) = _unknowns[column];
            residuals[column] = equations.Field.Fitness.Parts[variable][j] * Unit(variable);
            var scale = variable == 0 ? Community.Density[j] : scales.Trait;
            for (var row = 0; row < Count; row++)
            {
                var (part, i) = _unknowns[row];
                _jacobian[column][row] = equations.Field.Derivatives.Of(part, variable)[j][i] * scale * Unit(part);
            }
        }
    }

    public bool Solve(double shift, Block rightHandSide) => _factors.TrySolve(_jacobian, Count, shift, rightHandSide);

    public bool CanBeInvaded(double timeLeft)
    {
        equations.Load(_state);
        for (var i = 0; i < Community.Count; i++)
        {
            if (_isRare[i] && MayGrow(i, timeLeft))
            {
                return true;
            }
        }

        return false;
    }

    public double[] DynamicsJacobian()
    {
        var matrix = new double[Count * Count];
        for (var row = 0; row < Count; row++)
        {
            var (part, i) = _unknowns[row];
            var speed = Speed(part, i) / (Unit(part) * Unit(part));
            for (var column = 0; column < Count; column++)
            {
                matrix[(column * Count) + row] = speed * _jacobian[column][row];
            }
        }

        return matrix;
    }

    public void Move(Block offset)
    {
        Displace(offset);
        foreach (var (kind, i) in _unknowns)
        {
            _state[(kind * Community.Count) + i] =
                kind == 0 ? equations.Scale.Level(Community.Density[i]) : Community.Means[kind - 1][i];
        }
    }

    /// <summary>
    /// A rare species that evolves climbs the fitness landscape, whose slope here says nothing about its height further on. So
    /// the species is harmless only if its mean stays near: because it is on a peak, or too slow to get anywhere.
    /// </summary>
    private bool MayGrow(int i, double timeLeft)
    {
        var field = equations.Field;
        var growth = field.Fitness.Growth[i];
        for (var part = 1; part < equations.Kinds; part++)
        {
            var slope = Math.Abs(field.Fitness.Parts[part][i]);
            var hasStopped = slope * scales.Trait <= RestFinder.VanishedResidual || Community.Density[i] < scales.FrozenDensity;
            var travel = timeLeft == 0 && hasStopped ? 0 : Travel(slope, field.Derivatives.Of(part, part)[i][i], Speed(part, i));
            if (!(travel <= HarmlessTravel * scales.Trait))
            {
                return true;
            }

            growth += slope * travel;
        }

        return growth > NoGrowth;
    }

    /// <summary>A bound on how far a mean goes on a parabola in the run's whole time.</summary>
    private double Travel(double slope, double curvature, double speed)
    {
        var straight = slope * speed * settings.EndTime;
        if (straight == 0)
        {
            return 0;
        }

        return curvature < 0
            ? Math.Min(straight, slope / -curvature)
            : straight * Elementary.Exp(Math.Min(curvature * speed * settings.EndTime, 700));
    }

    private void Displace(Block offset)
    {
        equations.Load(_state);
        for (var at = 0; at < Count; at++)
        {
            var (kind, i) = _unknowns[at];
            if (kind == 0)
            {
                Community.Density[i] *= Elementary.Exp(offset[at]);
            }
            else
            {
                Community.Means[kind - 1][i] += offset[at] * scales.Trait;
            }
        }
    }

    private double Unit(int kind) => kind == 0 ? 1 : scales.Trait;

    /// <summary>What turns r into the rate of ln N, or s into that of u.</summary>
    private double Speed(int part, int i) =>
        part == 0
            ? new Ramp(scales.Allee).At(All(Community.Density[i]))[0]
            : new Ramp(scales.EvolutionCutoff).At(All(Community.Density[i]))[0] * Community.GeneticVariance[i];
}
