using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>
/// dN_i/dt = Q(N_i / allee) N_i r_i and du_i/dt = Q(N_i / evolution_cutoff) h²_i v_i s_i.
/// The state holds every species' level (see <see cref="DensityScale"/>), then, if any evolves, the means axis by axis.
/// </summary>
internal sealed class TraitDynamics : Dynamics
{
    private readonly DenseSolver _jacobian;
    private readonly double _allowedInMean;
    private readonly Segment _densities;
    private readonly Ramp _cutoff;
    private readonly Block _densityPerLevel;
    private readonly Block _evolvability;

    public TraitDynamics(Workspace workspace, FitnessField field, TraitScales scales, SolverSettings settings)
        : base(workspace, LayoutOf(field.Community), settings, new DensityScale(scales.Allee))
    {
        Field = field;
        _jacobian = new(workspace, Capacity);
        _allowedInMean = scales.AllowedErrorInMean(settings.Tolerance);
        _densities = Unknowns.Segments[0];
        _cutoff = new(scales.EvolutionCutoff);
        Kinds = Unknowns.Segments.Length;
        _densityPerLevel = workspace.Block(Community.Count);
        _evolvability = workspace.Block(Community.Count);
    }

    public FitnessField Field { get; }

    public Community Community => Field.Community;

    /// <summary>The kinds of unknown in the state: the level, and the mean on each evolving axis.</summary>
    public int Kinds { get; }

    /// <summary>The value in each slot at the start.</summary>
    public double[] StartValues =>
    [
        .. Community.Founders.Select(member => member.Density),
        .. Enumerable.Range(0, Kinds - 1).SelectMany(axis => Community.Founders.Select(member => member.Means[axis])),
    ];

    /// <summary>
    /// The species that have not left, in their starting order. With no floor, one stays though its density underflows.
    /// </summary>
    public IEnumerable<TraitSpecies> SpeciesIn(double[] values) =>
        from founder in Community.Founders.Index()
        where values[founder.Index] > 0 || (Settings.Floor == 0 && founder.Item.Density > 0)
        orderby founder.Item.Index
        select founder.Item with { Density = values[founder.Index], Means = MeansIn(values, founder.Item, founder.Index) };

    /// <summary>
    /// A mean moves by its genetic variance times the slope of fitness, whose unit is that of the error in a mean.
    /// </summary>
    public override double RelativeSpeed(int unknown)
    {
        var unit = _allowedInMean / Settings.Tolerance;
        return unknown < Community.Count ? 0 : Community.GeneticVariance[unknown % Community.Count] / (unit * unit);
    }

    public override void Rates(Block state, Block rates) =>
        Evaluate(state, rates, withDerivatives: false, isAccepted: false);

    public override void AcceptedRates(Block state, Block rates) =>
        Evaluate(state, rates, withDerivatives: false, isAccepted: true);

    [MethodImpl(Hot)]
    public override ILinearSolver Linearise(Block state, Block rates)
    {
        Evaluate(state, rates, withDerivatives: true, isAccepted: true);
        var (count, density, jacobian) = (Community.Count, Community.Density, _jacobian.Resize(Dimension));
        var densityPerLevel = _densityPerLevel;
        for (var i = 0; i < count; i += Width)
        {
            densityPerLevel.At(i) = density.At(i) * _densities.Ramp.At(density.At(i));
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

        return _jacobian;
    }

    [MethodImpl(Hot)]
    public override void AllowedErrors(Block before, Block after, Block allowed)
    {
        var count = Community.Count;
        for (var i = 0; i < Dimension; i += Width)
        {
            var forLevel = Settings.Tolerance * Rarity.ErrorUnits(i, before, after, perDepth: 1);
            allowed.At(i) = Where(Before(count, i), forLevel, All(_allowedInMean));
        }
    }

    protected override void FollowPresence() => Field.Keep(Unknowns.SlotOf.AsSpan(0, Unknowns.Segments[0].End));

    private static StateLayout LayoutOf(Community community)
    {
        var count = community.Capacity;
        var axes = community.Founders.Any(member => member.Heritability * member.Sigma > 0) ? community.Axes : 0;
        var means = Enumerable.Range(1, axes).Select(kind =>
            Quantity.InSlots(kind * count, count, isDensity: false, isLogarithmic: false) with { HaltedBy = 0, Owners = [0] });
        return new([Quantity.InSlots(0, count, isDensity: true, isLogarithmic: true), .. means]);
    }

    private double[] MeansIn(double[] values, TraitSpecies founder, int at) => founder.Heritability * founder.Sigma > 0
        ? [.. Enumerable.Range(1, Community.Axes).Select(kind => values[(kind * Community.Capacity) + at])]
        : founder.Means;

    /// <summary>Writes a state's densities and means into the community.</summary>
    [MethodImpl(Hot)]
    private void Load(Block state)
    {
        var (community, count) = (Community, Community.Count);
        for (var i = 0; i < count; i += Width)
        {
            var isSpecies = Before(count, i);
            community.Density.At(i) = isSpecies & _densities.Scale.Density(isSpecies & state.At(i));
            for (var kind = 1; kind < Kinds; kind++)
            {
                community.Means[kind - 1].At(i) = Where(
                    isSpecies,
                    state.At((kind * count) + i),
                    All(state[((kind + 1) * count) - 1]));
            }
        }
    }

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
