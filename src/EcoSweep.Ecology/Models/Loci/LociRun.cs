using EcoSweep.Ecology.Models.Traits;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Ecology.Simulation;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Loci;

/// <summary>One species' genotype densities, and their moments.</summary>
internal sealed record GenePool(string Name, double EnvironmentalSigma, double[] Traits, double[] Densities)
{
    public double Density => Densities.Sum();

    /// <summary>What <see cref="Traits"/> are offsets from.</summary>
    public double Centre { get; init; }

    public double Mean => Centre + Offset;

    public double GeneticSigma => Math.Sqrt(Math.Max(0, Average(z => z * z) - (Offset * Offset)));

    private double Offset => Average(z => z);

    private double Average(Func<double, double> function) =>
        Traits.Zip(Densities, (z, density) => function(z) * density).Sum() / Density;
}

/// <summary>One replicate of the finite-locus model.</summary>
internal sealed class LociRun
{
    private readonly Workspace _workspace;
    private readonly SolverSettings _settings;
    private readonly double[] _traits;

    public LociRun(Workspace workspace, Scenario scenario, int replicate)
    {
        (_workspace, _settings, Species) = (workspace, SolverSettings.From(scenario), new StartingSpecies(scenario, replicate));
        var setting = SettingIn(scenario);
        _traits = [.. Enumerable.Range(0, setting.Genotypes).Select(setting.Trait)];

        // Half a step beyond each extreme makes every genotype equally likely to be the nearest.
        var reach = setting.LargestTrait * (1 + (0.5 / setting.Loci));
        var axis = new CentredAxis(scenario, Species, "mean", new Value.Uniform(-reach, reach));
        var extras = Species.Values("density");
        var sigmas = Species.Values("sigma_e");
        var background = scenario.Find("background")!;
        var start = Species.Chances("background", each: _traits.Length)
            .Select(chance => background.Quantile(chance, Bounds.NonNegative))
            .Chunk(_traits.Length)
            .ToArray();
        for (var i = 0; i < start.Length; i++)
        {
            var nearest = Math.Round(setting.Loci * (1 + (axis.Offsets[i] / setting.LargestTrait)));
            start[i][(int)Math.Clamp(nearest, 0, 2 * setting.Loci)] += extras[i];
        }

        Start = [.. start.Select(
            (densities, i) => new GenePool(Species.Name(i), sigmas[i], _traits, densities) { Centre = axis.Centre })];
        Dynamics = new LociDynamics(workspace, setting, sigmas, _settings);
    }

    public StartingSpecies Species { get; }

    public IReadOnlyList<GenePool> Start { get; }

    public LociDynamics Dynamics { get; }

    public static LociSetting SettingIn(Scenario scenario) =>
        new(
            (int)scenario.Number("loci"),
            scenario.Names("inheritance", "hypergeometric"),
            scenario.Number("omega"),
            scenario.Number("theta"),
            scenario.Number("z_max"));

    /// <summary>The value in each slot at the start.</summary>
    public double[] StartValues =>
        [.. Start.SelectMany(pool => pool.Densities.Concat(new double[Dynamics.Stride - _traits.Length]))];

    public (Ending Ending, GenePool[] Survivors) Finish(
        Observer? observer, StateRecorder? recorder, CancellationToken cancellation)
    {
        var ending = new Simulator(_workspace, Dynamics, cancellation).Run(StartValues, observer, recorder);
        ending = ending.WithRemark(StartBelowFloor.Remark(Start.Select(pool => pool.Density), _settings.Floor));
        return (ending, [.. Present(ending.Values).Where(pool => pool.Density > _settings.SurvivalThreshold)]);
    }

    /// <summary>The species with a density above 0, from the value in each slot.</summary>
    public IEnumerable<GenePool> Present(double[] values) => Start
        .Select((pool, at) => pool with { Densities = values.AsSpan(at * Dynamics.Stride, _traits.Length).ToArray() })
        .Where(pool => pool.Density > 0);
}
