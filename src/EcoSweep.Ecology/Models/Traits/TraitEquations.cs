using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Ecology.Simulation;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>
/// dN_i/dt = Q(N_i / allee) N_i r_i and du_i/dt = Q(N_i / evolution_cutoff) h²_i v_i s_i.
/// The state holds every species' level (see <see cref="DensityScale"/>), then, if any evolves, the means axis by axis.
/// </summary>
internal class TraitEquations : DenseSystem
{
    /// <summary>A rising rare species is stopped near this level (N = 0.001), where the others begin to feel it.</summary>
    private const double ArrivalLevel = -7;

    /// <summary>A run gives up when a density passes e to this power, about 1e100.</summary>
    private const double HighestLevel = 230;

    private readonly SolverSettings _settings;
    private readonly double _allowedInMean;
    private readonly Ramp _allee;
    private readonly Ramp _cutoff;
    private readonly Block _densityPerLevel;
    private readonly Block _evolvability;

    public TraitEquations(Workspace workspace, FitnessField field, TraitScales scales, SolverSettings settings)
        : base(workspace, field.Community.Count * KindsIn(field.Community))
    {
        (Field, _settings) = (field, settings);
        _allowedInMean = scales.AllowedErrorInMean(settings.Tolerance);
        (Scale, _allee, _cutoff) = (new(scales.Allee), new(scales.Allee), new(scales.EvolutionCutoff));
        Kinds = KindsIn(Community);
        _densityPerLevel = workspace.Block(Community.Count);
        _evolvability = workspace.Block(Community.Count);
        FloorLevel = Scale.Level(settings.Floor);
    }

    public FitnessField Field { get; }

    public Community Community => Field.Community;

    public DensityScale Scale { get; }

    public double FloorLevel { get; }

    /// <summary>The kinds of unknown in the state: the level, and the mean on each evolving axis.</summary>
    public int Kinds { get; }

    public sealed override int Dimension => Community.Count * Kinds;

    /// <summary>Writes a state's densities and means into the community.</summary>
    [MethodImpl(Hot)]
    public void Load(Block state)
    {
        var (community, count) = (Community, Community.Count);
        for (var i = 0; i < count; i += Width)
        {
            var isSpecies = Before(count, i);
            community.Density.At(i) = isSpecies & Scale.Density(isSpecies & state.At(i));
            for (var kind = 1; kind < Kinds; kind++)
            {
                community.Means[kind - 1].At(i) = Where(
                    isSpecies,
                    state.At((kind * count) + i),
                    All(state[((kind + 1) * count) - 1]));
            }
        }
    }

    public sealed override void Rates(Block state, Block rates) =>
        Evaluate(state, rates, withDerivatives: false, isAccepted: false);

    public sealed override void AcceptedRates(Block state, Block rates) =>
        Evaluate(state, rates, withDerivatives: false, isAccepted: true);

    [MethodImpl(Hot)]
    public sealed override void Linearise(Block state, Block rates)
    {
        Evaluate(state, rates, withDerivatives: true, isAccepted: true);
        var (count, density, jacobian) = (Community.Count, Community.Density, Jacobian);
        var densityPerLevel = _densityPerLevel;
        for (var i = 0; i < count; i += Width)
        {
            densityPerLevel.At(i) = density.At(i) * _allee.At(density.At(i));
        }

        // Written in order of address: a vector that runs past the end of one part is overwritten by the next.
        var (derivatives, evolvability, kinds) = (Field.Derivatives, _evolvability, Kinds);
        for (var variable = 0; variable < kinds; variable++)
        {
            var byVariable = derivatives.Of(0, variable);
            for (var j = 0; j < count; j++)
            {
                Block column = jacobian[(variable * count) + j], growth = byVariable[j];
                var scale = All(variable == 0 ? densityPerLevel[j] : 1);
                for (nint i = 0; i < count; i += Width)
                {
                    column.At(i) = growth.At(i) * scale;
                }

                for (var part = 1; part < kinds; part++)
                {
                    Block rows = column.From(part * count), gradient = derivatives.Of(part, variable)[j];
                    for (nint i = 0; i < count; i += Width)
                    {
                        rows.At(i) = gradient.At(i) * (scale * evolvability.At(i));
                    }
                }
            }
        }

        for (var i = 0; i < count; i += Width)
        {
            var evolvabilityPerLevel = Community.GeneticVariance.At(i) * _cutoff.Slope(density.At(i)) * densityPerLevel.At(i);
            for (var part = 1; part < Kinds; part++)
            {
                var byOwnLevel = evolvabilityPerLevel * Field.Fitness.Parts[part].At(i);
                derivatives.AddDiagonal(jacobian.Below(part * count), i, byOwnLevel);
            }
        }
    }

    [MethodImpl(Hot)]
    public sealed override void AllowedErrors(Block before, Block after, Block allowed)
    {
        // An error in a level is a relative error in a density. Far down it is one in the time of return, so it may grow.
        var count = Community.Count;
        for (var i = 0; i < Dimension; i += Width)
        {
            var forLevel = AtLeast(AtMost(-before.At(i), -after.At(i)), Vec.One);
            allowed.At(i) = Where(Before(count, i), _settings.Tolerance * forLevel, All(_allowedInMean));
        }
    }

    [MethodImpl(Hot)]
    public sealed override double StepLimit(Block state, Block rates)
    {
        // A species leaves at the end of the step in which it crosses the floor. With a high floor, that must be soon.
        var overshoot = _settings.Floor > _settings.Tolerance ? _settings.Tolerance / _settings.Floor : double.PositiveInfinity;
        var limit = double.PositiveInfinity;
        for (var i = 0; i < Community.Count; i++)
        {
            var room =
                rates[i] < 0 ? AtLeast(state[i] - FloorLevel, 0) + overshoot
                : state[i] < ArrivalLevel - 2 ? ArrivalLevel - state[i]
                : state[i] < HighestLevel ? HighestLevel + 1 - state[i]
                : 0;
            limit = room < limit * Math.Abs(rates[i]) ? room / Math.Abs(rates[i]) : limit;
        }

        return limit;
    }

    private static int KindsIn(Community community) =>
        community.Members.Any(member => member.Heritability * member.Sigma > 0) ? 1 + community.Axes : 1;

    [MethodImpl(Hot)]
    private void Evaluate(Block state, Block rates, bool withDerivatives, bool isAccepted)
    {
        Load(state);
        Field.Evaluate(withDerivatives, isAccepted);
        WriteRates(rates);
    }

    [MethodImpl(Hot)]
    private void WriteRates(Block rates)
    {
        var (count, parts) = (Community.Count, Field.Fitness.Parts);
        for (var i = 0; i < count; i += Width)
        {
            _evolvability.At(i) = Community.GeneticVariance.At(i) * _cutoff.At(Community.Density.At(i));
        }

        for (var part = 0; part < Kinds; part++)
        {
            for (var i = 0; i < count; i += Width)
            {
                var rate = part == 0 ? parts[0].At(i) : parts[part].At(i) * _evolvability.At(i);
                ref var target = ref rates.At((part * count) + i);
                target = Where(Before(count, i), rate, target);
            }
        }
    }
}
