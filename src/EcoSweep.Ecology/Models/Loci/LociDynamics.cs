using EcoSweep.Ecology.Simulation;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Loci;

/// <summary>Extinction and rest in a finite-locus community. Both apply to whole species, never to single genotypes.</summary>
internal sealed class LociDynamics(Workspace workspace, LociSystem system, double[][] start, SolverSettings settings)
    : IDynamics,
        IRestConditions
{
    /// <summary>Densities are integrated as they are, so even <c>floor = 0</c> must stop short of underflow.</summary>
    private const double LowestFloor = 1e-100;

    /// <summary>The stability test takes time with the cube of the unknowns. A larger system runs on to its end time.</summary>
    private const int MostUnknownsTested = 1200;

    private readonly RestFinder _finder = new(workspace, system.Dimension, settings);
    private readonly Block _moved = workspace.Block(system.Dimension);
    private readonly Block _totals = workspace.Block(system.Dimension);
    private readonly LociSpecies[] _founders = [.. system.Species];
    private Block _state;

    public LociSystem Community => system;

    public StiffSystem System => system;

    int IRestConditions.Count => system.Dimension;

    public void Start(Block state)
    {
        system.Species.Clear();
        system.Species.AddRange(_founders);
        for (var i = 0; i < start.Length; i++)
        {
            start[i].CopyTo(state.From(i * system.Stride).First(system.Stride));
        }

        Tidy(state);
    }

    public void ToNatural(Block state, Block natural)
    {
        for (var at = 0; at < system.Dimension; at += Width)
        {
            natural.At(at) = AtLeast(state.At(at), Vec.Zero);
        }
    }

    public bool IsAnyBelowFloor(Block state) => Enumerable.Range(0, system.Species.Count).Any(i => IsBelowFloor(state, i));

    public bool RemoveExtinct(StiffIntegrator integrator) => Tidy(integrator.State);

    public double Movement(Block from, Block to)
    {
        var largest = 0.0;
        for (var i = 0; i < system.Species.Count; i++)
        {
            var total = system.Total(from, i);
            for (var at = i * system.Stride; at < (i + 1) * system.Stride; at++)
            {
                largest = Math.Max(largest, Math.Abs(to[at] - from[at]) / total);
            }
        }

        return largest;
    }

    /// <summary>A genotype that is still absent after a step cannot be born, however well it would do.</summary>
    public Role RoleOf(int unknown, Block state) => state[unknown] == 0 ? Role.Fixed : Role.Active;

    public Rest TestRest(Block state, double timeLeft)
    {
        _state = state;
        for (var i = 0; i < system.Species.Count; i++)
        {
            _totals.From(i * system.Stride).First(system.Stride).Fill(system.Total(state, i));
        }

        return system.Dimension > MostUnknownsTested ? Rest.Moving : _finder.Test(this, timeLeft);
    }

    /// <summary>Unknowns and residuals are shares of their species' total.</summary>
    void IRestConditions.Evaluate(Block offset, Block residuals)
    {
        Displace(offset, _moved);
        system.Linearise(_moved, residuals);
        Scale(residuals, toShares: true);
    }

    bool IRestConditions.Solve(double shift, Block rightHandSide)
    {
        if (system.Factor(shift) == 0)
        {
            return false;
        }

        Scale(rightHandSide, toShares: false);
        system.Solve(rightHandSide);
        Scale(rightHandSide, toShares: true);
        return true;
    }

    bool IRestConditions.CanBeInvaded(double timeLeft) => false;

    double[] IRestConditions.DynamicsJacobian()
    {
        var size = system.Dimension;
        var matrix = new double[size * size];
        for (var column = 0; column < size; column++)
        {
            system.JacobianColumn(column, matrix.AsSpan(column * size, size));
            for (var row = 0; row < size; row++)
            {
                matrix[(column * size) + row] *= _totals[column] / _totals[row];
            }
        }

        return matrix;
    }

    void IRestConditions.Move(Block offset)
    {
        Displace(offset, _state);
        ToNatural(_state, _state);
    }

    private bool IsBelowFloor(Block state, int species) => system.Total(state, species) < Math.Max(settings.Floor, LowestFloor);

    private void Displace(Block offset, Block result)
    {
        for (var at = 0; at < system.Dimension; at += Width)
        {
            result.At(at) = Fma(offset.At(at), _totals.At(at), _state.At(at));
        }
    }

    private void Scale(Block values, bool toShares)
    {
        for (var at = 0; at < system.Dimension; at += Width)
        {
            values.At(at) = toShares ? values.At(at) / _totals.At(at) : values.At(at) * _totals.At(at);
        }
    }

    /// <summary>Lifts genotypes that a step's error left below 0, and removes the species below the floor.</summary>
    private bool Tidy(Block state)
    {
        ToNatural(state, state);
        var before = system.Species.Count;
        for (var i = before - 1; i >= 0; i--)
        {
            if (IsBelowFloor(state, i))
            {
                var after = system.Dimension - ((i + 1) * system.Stride);
                state.From((i + 1) * system.Stride).First(after).CopyTo(state.From(i * system.Stride).First(after));
                system.Species.RemoveAt(i);
            }
        }

        return system.Species.Count < before;
    }
}
