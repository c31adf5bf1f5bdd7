using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Models.Traits.Factorised;
using EcoSweep.Ecology.Models.Traits.Growth;
using EcoSweep.Ecology.Models.Traits.HigherOrder;
using EcoSweep.Ecology.Models.Traits.Pairs;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Ecology.Models.Traits.Typed;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>Puts together the growth shape, pair kernel and higher-order kernel that a scenario names.</summary>
internal sealed class Interactions(Scenario scenario, StartingSpecies species)
{
    private readonly RandomHoi.Draws? _randomDraws = scenario.Names("hoi", "random")
        ? new(species, scenario.Find("hoi_intra")!, scenario.Find("hoi_inter")!)
        : null;

    private readonly CompiledFormula? _typedGrowth = TypedParts.Compile(scenario, "growth");
    private readonly CompiledFormula? _typedKernel = TypedParts.Compile(scenario, "kernel");
    private readonly CompiledFormula? _typedHoi = TypedParts.Compile(scenario, "hoi");

    private double Omega => scenario.Number("omega");

    private double Kappa => scenario.Number("kappa");

    private double HoiWidth => scenario.Number("hoi_width");

    /// <summary>Whether the parts that the scenario names depend on a parameter.</summary>
    public static bool Use(Scenario scenario, string name) =>
        TypedParts.Mention(scenario, name)
        || name switch
        {
            "centre" => !scenario.Constants.ContainsKey(name),
            "tilt" => scenario.Names("growth", "rectangular", "quadratic", "triangular"),
            "omega" => scenario.Names("kernel", "gaussian", "hierarchical") || scenario.Names("hoi", "overlap", "gaussian"),
            "kappa" or "hoi_width" => scenario.Names("hoi", "overlap", "hierarchical", "gaussian"),
            "z0" => scenario.Names("hoi", "hierarchical"),
            "hoi_intra" or "hoi_inter" => scenario.Names("hoi", "random"),
            "reading" or "entropy_stop" => scenario.Names("hoi", "density"),
            _ => scenario.Model.FindParameter(name) is not null,
        };

    public Term All(Workspace workspace, int capacity) =>
        scenario.Names("hoi", "density") && scenario.Names("reading", "literal")
            ? new LiteralReading(Competition(workspace, capacity), Growth(workspace, capacity))
            : new TermSum(Competition(workspace, capacity), Growth(workspace, capacity));

    public GrowthShape Growth(Workspace workspace, int capacity) =>
        _typedGrowth is not null ? new TypedGrowth(workspace, capacity, _typedGrowth)
        : scenario.Names("growth", "saturating") ? new SaturatingGrowth(scenario.Number("theta"))
        : BoundedGrowth.Named(scenario.Choice("growth"), scenario.Number("theta"), scenario.Number("tilt"));

    public Term Pairs(Workspace workspace, int capacity) =>
        Named("kernel") switch
        {
            null => TypedParts.Interaction(workspace, capacity, _typedKernel!, "kernel"),
            "gaussian" => new ResourceAxis(
                workspace, capacity, Omega, kappa: 0, pairWeight: 1, GaussianPairs(workspace, capacity)),
            "hierarchical" => HierarchicalSeries.OfPairs(workspace, capacity, Omega),
            _ => new TermSum(),
        };

    /// <summary>The pairwise and higher-order terms together.</summary>
    public Term Competition(Workspace workspace, int capacity)
    {
        if (scenario.Names("hoi", "overlap") && HoiWidth == 0)
        {
            return Factorised(workspace, capacity);
        }

        var pairs = Pairs(workspace, capacity);
        return Named("hoi") switch
        {
            null => new TermSum(pairs, TypedParts.Interaction(workspace, capacity, _typedHoi!, "hoi")),
            "overlap" => new TermSum(pairs, OverlapHoi.Widened(Kappa, Omega, HoiWidth)),
            "gaussian" => new TermSum(pairs, OverlapHoi.Gaussian(Kappa, Omega, HoiWidth)),
            "hierarchical" => new TermSum(
                pairs,
                HierarchicalSeries.OfTriples(workspace, capacity, Kappa, HoiWidth, scenario.Number("z0"))),
            "random" => new TermSum(pairs, new RandomHoi(workspace, capacity, _randomDraws!)),
            "density" when !scenario.Names("reading", "pairwise") => new DensityHoi(
                pairs,
                isSquared: scenario.Names("reading", "literal")),
            _ => pairs,
        };
    }

    /// <summary>Null for a formula.</summary>
    private string? Named(string part) => (scenario.Find(part) as Value.Choice)?.Name;

    private PairTerm<GaussianKernel> GaussianPairs(Workspace workspace, int capacity) => new(workspace, capacity, new(Omega));

    /// <summary>The overlap HOI on its grid of resources, which a Gaussian pair kernel can share.</summary>
    private Term Factorised(Workspace workspace, int capacity)
    {
        var triples = OverlapHoi.Widened(Kappa, Omega, 0);
        if (scenario.Names("kernel", "gaussian"))
        {
            var both = new TermSum(GaussianPairs(workspace, capacity), triples);
            return new ResourceAxis(workspace, capacity, Omega, Kappa, pairWeight: 1, both);
        }

        var onGrid = new ResourceAxis(workspace, capacity, Omega, Kappa, pairWeight: 0, triples);
        return new TermSum(Pairs(workspace, capacity), onGrid);
    }
}
