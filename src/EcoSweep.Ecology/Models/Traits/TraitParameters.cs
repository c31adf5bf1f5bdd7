using EcoSweep.Ecology.Randomness;
using EcoSweep.Ecology.Simulation.Loop;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>The parameters of the trait models, with the defaults of <c>evo</c>.</summary>
internal static class TraitParameters
{
    public static Bounds Width { get; } = new(1e-9, 1e6);

    public static Bounds Trait { get; } = new(-1e6, 1e6);

    public static Parameter Species { get; } =
        new("species", ParameterKind.Count, 40, "Number of species at the start")
        {
            Range = new(1, 2000),
            Label = "Species at the start",
        };

    public static Parameter Sigma { get; } =
        new("sigma", ParameterKind.PerSpecies, new Value.Uniform(0.01, 0.03), "Trait standard deviation σ")
        {
            Range = new(0, 1e6),
            Label = "Trait standard deviation σ",
            Alternative = "variance",
        };

    public static Parameter Theta { get; } =
        new("theta", ParameterKind.Number, 0.5, "Half width θ of the viable trait range; the scale of saturating growth")
        {
            Range = Width,
            Label = "Growth width θ",
        };

    public static Parameter Centre { get; } =
        new("centre", ParameterKind.Number, 0, "Middle of the viable trait range; where saturating growth is 0")
        {
            Range = Trait,
            Label = "Centre of the viable range",
            YieldsItsName = true,
        };

    public static Parameter Omega { get; } =
        new("omega", ParameterKind.Number, 0.1, "Competition width ω") { Range = Width, Label = "Competition width ω" };

    public static Parameter Growth { get; } =
        new("growth", ParameterKind.Choice, "rectangular", "Shape of intrinsic growth over the trait")
        {
            Choices = ["rectangular", "quadratic", "triangular"],
            Label = "Growth shape",
        };

    public static Parameter Tilt { get; } =
        new("tilt", ParameterKind.Number, 0, "Multiplies a rectangular, quadratic or triangular shape by 1 + tilt (z - centre)")
        {
            Range = Trait,
            Label = "Tilt",
        };

    public static Parameter Mean { get; } =
        new("mean", ParameterKind.PerSpecies, null, "Mean trait at the start; by default uniform within theta of centre")
        {
            Range = Trait,
            Label = "Mean trait",
        };

    public static Parameter NullDraws { get; } =
        new("null_draws", ParameterKind.Count, 1000, "Random communities behind clustering_p; 0 skips it")
        {
            Range = new(0, 1e6),
        };

    /// <summary>For any number of trait axes.</summary>
    public static IReadOnlyList<Parameter> Population { get; } =
    [
        Species,
        new("density", ParameterKind.PerSpecies, 1, "Density at the start") { Range = new(0, 1e12), Label = "Density" },
        Mean,
        Sigma,
        new("variance", ParameterKind.PerSpecies, null, "Trait variance σ², in place of sigma")
        {
            Range = new(0, 1e12),
            Label = "Trait variance σ²",
            Alternative = "sigma",
        },
        new("h2", ParameterKind.PerSpecies, new Value.Uniform(0.1, 0.15), "Heritability h²; 0 fixes the mean")
        {
            Range = new(0, 1),
            Label = "Heritability h²",
        },
        DrawBy.RowOrName,
    ];

    public static IReadOnlyList<Parameter> Interactions { get; } =
    [
        Growth with
        {
            Choices = [.. Growth.Choices, "saturating"],
            FormulaVariables = ["z"],
        },
        Centre,
        Theta,
        Tilt,
        new("kernel", ParameterKind.Choice, "gaussian", "Pairwise competition kernel")
        {
            Choices = ["gaussian", "hierarchical", "none"],
            FormulaVariables = ["z", "y"],
            Label = "Pair kernel",
        },
        Omega,
        new("hoi", ParameterKind.Choice, "none", "Higher-order (three-way) kernel")
        {
            Choices = ["none", "overlap", "hierarchical", "gaussian", "random", "density"],
            FormulaVariables = ["z", "y", "x"],
            Label = "Higher-order kernel",
        },
        new("kappa", ParameterKind.Number, 10, "Strength κ of the overlap, hierarchical or gaussian HOI")
        {
            Range = Trait,
            Label = "HOI strength κ",
        },
        new("hoi_width", ParameterKind.Number, 0, "Width Ω of the overlap, hierarchical or gaussian HOI")
        {
            Range = new(0, 1e6),
            Label = "HOI width Ω",
        },
        new("z0", ParameterKind.Number, 0.15, "Trait offset z₀ of the hierarchical HOI")
        {
            Range = Trait,
            Label = "HOI offset z0",
        },
        new("hoi_intra", ParameterKind.Distribution, new Value.Uniform(0.05, 0.1), "Coefficients ε_iik of the random HOI")
        {
            Range = Trait,
        },
        new("hoi_inter", ParameterKind.Distribution, new Value.Uniform(0, 0.04), "All other coefficients of the random HOI")
        {
            Range = Trait,
        },
        new("reading", ParameterKind.Choice, "default", "Density HOI: corrected, as printed, or switched off")
        {
            Choices = ["default", "literal", "pairwise"],
            Label = "Reading",
        },
        new(
            "entropy_stop",
            ParameterKind.Flag,
            false,
            "Density HOI: stop after time 5000 once -Σ N ln N changes by under 1e-5 in 500"),
    ];

    public static IReadOnlyList<Parameter> Integration { get; } =
    [
        new("allee", ParameterKind.Number, 1e-6, "Growth and decline slow down below this density; 0 for never")
        {
            Range = new(0, 1),
            Label = "Allee scale",
        },
        new("evolution_cutoff", ParameterKind.Number, 1e-5, "Evolution slows down below this density; 0 for never")
        {
            Range = new(0, 1),
            Label = "Evolution cutoff",
        },
        .. SolverSettings.Parameters(endTime: 1e14, floor: 1e-7, survivalThreshold: 1e-5),
    ];

    /// <summary>The same parameters with some other defaults.</summary>
    public static IReadOnlyList<Parameter> WithDefaults(
        this IEnumerable<Parameter> parameters,
        params (string Name, Value? Default)[] defaults) =>
        [
            .. parameters.Select(parameter =>
                Array.FindIndex(defaults, pair => pair.Name == parameter.Name) is >= 0 and var at
                    ? parameter with
                    {
                        Default = defaults[at].Default,
                        Help = parameter.Help.Split("; by default")[0],
                    }
                    : parameter),
        ];
}
