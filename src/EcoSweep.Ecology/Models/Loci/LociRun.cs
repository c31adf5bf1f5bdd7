using EcoSweep.Ecology.Models.Traits;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Ecology.Simulation;
using EcoSweep.Numerics.Stepping;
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
        Dynamics = new LociDynamics(workspace, new LociSystem(workspace, setting, sigmas, _settings.Tolerance), start, _settings);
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

    public (Ending Ending, GenePool[] Survivors) Finish(
        Action<StiffIntegrator>? observer, StateRecorder? recorder, CancellationToken cancellation)
    {
        var ending = new Settler(_workspace, Dynamics, _settings) { Observer = observer, Recorder = recorder }.Run(cancellation);
        ending = ending.WithRemark(StartBelowFloor.Remark(Start.Select(pool => pool.Density), _settings.Floor));
        return (ending, [.. Present(ending.Natural).Where(pool => pool.Density > _settings.SurvivalThreshold)]);
    }

    public IEnumerable<GenePool> Present(double[] natural) =>
        Dynamics.Community.Species.Select(
            (species, at) =>
                Start[species.Index] with
                {
                    Densities = natural.AsSpan(at * Dynamics.Community.Stride, _traits.Length).ToArray(),
                });
}
