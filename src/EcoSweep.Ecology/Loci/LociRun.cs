using EcoSweep.Ecology.Randomness;
using EcoSweep.Ecology.Settling;
using EcoSweep.Numerics.Integration;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Loci;

/// <summary>One species' genotype densities, and their moments.</summary>
internal sealed record GenePool(string Name, double EnvironmentalSigma, double[] Traits, double[] Densities)
{
    public double Density => Densities.Sum();

    public double Mean => Average(z => z);

    public double GeneticSigma => Math.Sqrt(Math.Max(0, Average(z => z * z) - (Mean * Mean)));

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
        var (means, extras, sigmas) = (
            Species.Values("mean", new Value.Uniform(-reach, reach)),
            Species.Values("density"),
            Species.Values("sigma_e"));
        var (background, stream) = (scenario.Find("background")!, Species.Stream("background"));
        var start = new double[Species.Count][];
        for (var i = 0; i < start.Length; i++)
        {
            start[i] = [.. _traits.Select(_ => background.Quantile(stream.Next(), Bounds.NonNegative))];
            start[i][(int)Math.Clamp(Math.Round(setting.Loci * (1 + (means[i] / setting.LargestTrait))), 0, 2 * setting.Loci)] +=
                extras[i];
        }

        Start = [.. start.Select((densities, i) => new GenePool(Species.Name(i), sigmas[i], _traits, densities))];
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
