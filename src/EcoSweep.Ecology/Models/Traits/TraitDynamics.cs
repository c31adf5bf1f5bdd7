using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Ecology.Simulation;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>The trait equations with their start, their extinctions and their test for rest.</summary>
internal sealed class TraitDynamics : TraitEquations, IDynamics
{
    private readonly double _floor;
    private readonly double _traitScale;
    private readonly double _faintLevel;
    private readonly double _frozenLevel;
    private readonly Block _withinStep;
    private readonly bool[] _isExtinct;
    private readonly TraitRest _rest;

    public TraitDynamics(Workspace workspace, FitnessField field, TraitScales scales, SolverSettings settings)
        : base(workspace, field, scales, settings)
    {
        (_floor, _traitScale) = (settings.Floor, scales.Trait);
        _faintLevel = Scale.Level(Math.Min(TraitScales.FaintDensity, settings.SurvivalThreshold));
        _frozenLevel = Math.Min(_faintLevel, Scale.Level(scales.FrozenDensity));
        _withinStep = workspace.Block(Dimension);
        _isExtinct = new bool[Community.Count];
        _rest = new TraitRest(workspace, this, scales, settings);
    }

    public StiffSystem System => this;

    public void Start(Block state)
    {
        Field.Restore();
        var count = Community.Count;
        for (var i = 0; i < count; i++)
        {
            var member = Community.Members[i];
            state[i] = Scale.Level(member.Density);
            _isExtinct[i] = member.Density < _floor || double.IsInfinity(state[i]);
            for (var kind = 1; kind < Kinds; kind++)
            {
                state[(kind * count) + i] = member.Means[kind - 1];
            }
        }

        Remove(state);
    }

    public void ToNatural(Block state, Block natural)
    {
        Load(state);
        state.First(Dimension).CopyTo(natural.First(Dimension));
        Community.Density.First(Community.Count).CopyTo(natural.First(Dimension));
    }

    public bool IsAnyBelowFloor(Block state) => state.Extremes(Community.Count).Least < FloorLevel;

    [MethodImpl(Hot)]
    public bool RemoveExtinct(StiffIntegrator integrator)
    {
        const int Samples = 8;
        var (count, any, mayHaveDipped) = (Community.Count, false, false);
        for (var i = 0; i < count; i++)
        {
            any |= _isExtinct[i] = integrator.State[i] < FloorLevel;
            mayHaveDipped |=
                !_isExtinct[i] && integrator.Previous[i] + (integrator.LastLength * integrator.PreviousRates[i]) < FloorLevel;
        }

        for (var sample = 1; mayHaveDipped && sample < Samples; sample++)
        {
            integrator.Interpolate((double)sample / Samples, _withinStep);
            for (var i = 0; i < count; i++)
            {
                any |= _isExtinct[i] |= _withinStep[i] < FloorLevel;
            }
        }

        if (any)
        {
            Remove(integrator.State);
        }

        return any;
    }

    [MethodImpl(Hot)]
    public double Movement(Block from, Block to)
    {
        var (count, largest) = (Community.Count, 0.0);
        for (var i = 0; i < count; i++)
        {
            for (var kind = 0; kind < Kinds && (from[i] > _rest.RareLevel || to[i] > _rest.RareLevel); kind++)
            {
                var change = Math.Abs(to[(kind * count) + i] - from[(kind * count) + i]) * (kind == 0 ? 1 : 1 / _traitScale);
                largest = change > largest ? change : largest;
            }
        }

        return largest;
    }

    public Role RoleOf(int unknown, Block state)
    {
        var (kind, species) = Math.DivRem(unknown, Community.Count);
        if (kind == 0)
        {
            return state[species] < _faintLevel ? Role.Rare : Role.Active;
        }

        return Community.GeneticVariance[species] == 0 || state[species] < _frozenLevel ? Role.Fixed : Role.Active;
    }

    public Rest TestRest(Block state, double timeLeft) => _rest.Test(state, timeLeft);

    private void Remove(Block state)
    {
        var (count, kept) = (Community.Count, 0);
        for (var at = 0; at < Dimension; at++)
        {
            if (!_isExtinct[at % count])
            {
                state[kept++] = state[at];
            }
        }

        Field.Remove(_isExtinct.AsSpan(0, count));
    }
}
