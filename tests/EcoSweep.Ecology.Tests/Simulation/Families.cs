using System.Globalization;
using System.Text.RegularExpressions;

namespace EcoSweep.Ecology.Tests.Simulation;

/// <summary>One state of a drawn model. Its start and rate are written in the first units.</summary>
internal sealed record DrawnState(string Kind, string Name, double Start, string Rate);

/// <summary>A drawn model that can be written in other ways without changing what it means.</summary>
internal sealed record DrawnModel(string Family, DrawnState[] States, double EndTime)
{
    /// <summary>What each state is multiplied by.</summary>
    public Dictionary<string, double> Units { get; init; } = [];

    public double TimeUnit { get; init; } = 1;

    public double[] RecordTimes { get; init; } = [];

    public bool UsesTime => States.Any(state => Regex.IsMatch(state.Rate, @"\bt\b"));

    public string Text => string.Join("; ", States.SelectMany(Lines));

    /// <summary>The measure of each state is its value in the first units.</summary>
    public static string MeasureOf(DrawnState state) => $"of_{state.Name}";

    public Outcome Run()
    {
        var scenario = Written.Scenario(Text, ("end_time", EndTime * TimeUnit), ("survival_threshold", 1e-300), ("rtol", 1e-7));
        return (RecordTimes is [] ? scenario : scenario.With("record_times", Written.List(RecordTimes))).Solve();
    }

    private IEnumerable<string> Lines(DrawnState state)
    {
        var unit = Units.GetValueOrDefault(state.Name, 1);
        yield return Families.Spell($"{state.Kind} {state.Name} = {state.Start * unit}");
        yield return Families.Spell($"d{state.Name}/dt = {unit / TimeUnit} * ({InFirstUnits(state.Rate)})");
        yield return $"measure {MeasureOf(state)} = {InFirstUnits(state.Name)}";
    }

    private string InFirstUnits(string formula) => Regex.Replace(formula, @"\b[A-Za-z]\w*\b", name => name.Value switch
    {
        "t" when TimeUnit != 1 => Families.Spell($"(t / {TimeUnit})"),
        _ when Units.TryGetValue(name.Value, out var unit) => Families.Spell($"({name.Value} / {unit})"),
        _ => name.Value,
    });
}

/// <summary>Families of small models, one for each kind of ending and of rarity.</summary>
internal static class Families
{
    private const double Long = 1e10;

    private static readonly Func<Func<double, double, double>, DrawnModel>[] All =
    [
        draw => new("predation", Predation(draw, $"{N(draw(0.5, 8))}"), Long),
        draw => new("competition", [.. Enumerable.Range(1, 4).Select(i => Competitor(draw, i))], Long),
        draw => new("chemostat",
        [
            Density("R", 1, $"0.2 * (1 - R) - (A / (R + {N(draw(1e-8, 2e-8))}) + B / (R + {N(draw(3e-8, 1e-7))})) * R"),
            Density("A", draw(0.01, 0.1), "A * (R / (R + 1.5e-8) - 0.2)"),
            Density("B", draw(0.01, 0.1), "B * (1.2 * R / (R + 6e-8) - 0.2)"),
        ], Long),
        draw => new("ratio dependence",
        [
            Density("N", Math.Pow(10, draw(-8, -1)),
                $"N * (1 - N) - {N(draw(0, 1) < 0.5 ? draw(1.1, 1.4) : draw(1.7, 2.5))} * N * P / (N + P)"),
            Density("P", 1, "P * (N / (N + P) - 0.5)"),
        ], Long),
        draw => new("trace toxin",
        [
            Variable("source", 1, $"-{N(draw(0.05, 0.2))} * source"),
            Variable("toxin", 0, $"source - {N(draw(0.005, 0.02))} * toxin"),
            Density("N", 1, $"N * (1 / (1 + (toxin / {N(Math.Pow(10, draw(-30, -5)))})^2) - 0.1 - N)"),
        ], Long),
        draw => new("stages",
        [
            Density("J", 0, $"{N(draw(0.2, 3))} * A / (1 + A) - 1.3 * J"),
            Density("A", draw(0.1, 1), "J - 0.7 * A"),
            Density("P", 0.1, $"P * ({N(draw(0.2, 2))} * A - 0.3 - P)"),
        ], Long),
        draw => new("epidemic",
        [
            Density("S", 0.99, $"-{N(2.5)} * S * I"),
            Density("E", 0, "2.5 * S * I - 0.4 * E"),
            Density("I", draw(1e-4, 0.01), $"0.4 * E - {N(draw(0.5, 2))} * I"),
        ], Long),
        draw => new("evolution",
        [
            Density("N", 1, "N * (1 - u^2 - N - M * exp(-(u - v)^2 / 0.1))"),
            Density("M", 1, "M * (1 - v^2 - M - N * exp(-(u - v)^2 / 0.1))"),
            Variable("u", draw(-0.5, -0.1),
                $"{N(Math.Pow(10, draw(-6, -2)))} * (-2 * u + 20 * (u - v) * M * exp(-(u - v)^2 / 0.1))"),
            Variable("v", draw(0, 0.5), "1e-4 * (-2 * v + 20 * (v - u) * N * exp(-(u - v)^2 / 0.1))"),
        ], Long),
        draw => new("herding",
        [
            Density("N", 0.5, "N * (1 - N) - sqrt(N) * P"),
            Density("P", draw(0.8, 2), "P * (0.8 * sqrt(N) - 0.2)"),
        ], draw(0, 1) < 0.5 ? 20 : Long),
        draw => new("loss beside a cycle",
            [.. Predation(draw, N(draw(4, 6))), Density("Z", draw(1e-3, 1), $"Z * (-{N(draw(0.01, 0.2))} + 0.001 * N)")], Long),
        draw => new("selection",
        [
            Density("N", draw(1, 5), "N * (0.02 * (1 - N) - 0.01 * p)"),
            Variable("p", draw(0.05, 0.95), $"p * (1 - p) * (N - {N(draw(0.2, 1.3))})"),
        ], Long),
        draw => new("seasons", Predation(draw, $"(2 + {N(draw(0.1, 0.8))} * sin(t / {N(draw(5, 30))}))"), draw(100, 400)),
        draw => new("drought",
        [
            Density("N", 0, $"N * if(t > 20 and t < {N(draw(100, 400))}, -1, 1 - N) + 0.001 * (t < 1)"),
            Density("M", 0.1, "M * (1 - M - 0.5 * N) - if(t > 900 and t < 901, 0.5 * M, 0)"),
        ], 902),
    ];

    public static int Count => All.Length;

    public static DrawnModel Draw(int index, Random random) =>
        All[index % All.Length]((low, high) => low + ((high - low) * random.NextDouble()));

    public static DrawnState Density(string name, double start, string rate) => new("density", name, start, rate);

    public static DrawnState Variable(string name, double start, string rate) => new("variable", name, start, rate);

    public static string Spell(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    private static string N(double number) => number.ToString("R", CultureInfo.InvariantCulture);

    private static DrawnState Competitor(Func<double, double, double> draw, int i)
    {
        var pressures = Enumerable.Range(1, 4).Select(j => $"{N(i == j ? 1 : draw(0, 1.1))} * N{j}");
        return Density($"N{i}", draw(0.01, 1), $"N{i} * ({N(draw(0.5, 1.5))} - {string.Join(" - ", pressures)})");
    }

    private static DrawnState[] Predation(Func<double, double, double> draw, string capacity) =>
    [
        Density("N", draw(0.1, 2), $"N * (1 - N / {capacity} - P / (1 + N))"),
        Density("P", draw(0.1, 2), "P * (N / (1 + N) - 0.5)"),
    ];
}
