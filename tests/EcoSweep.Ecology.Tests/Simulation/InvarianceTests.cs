using System.Text.RegularExpressions;

namespace EcoSweep.Ecology.Tests.Simulation;

/// <summary>A model ends in the same way, and with the same numbers, however it is written.</summary>
public class InvarianceTests
{
    private const double Tolerance = 1e-4;

    private static readonly Dictionary<string, Func<DrawnModel, Random, DrawnModel>> Rewritings = new()
    {
        ["units of states"] = (model, random) => model with
        {
            Units = model.States.ToDictionary(state => state.Name, _ => Extreme(random, 15)),
        },
        ["unit of time"] = (model, random) => model with { TimeUnit = Extreme(random, 6) },
        ["all units"] = (model, random) =>
            Rewritings["units of states"](model, random) with { TimeUnit = Extreme(random, 6) },
        ["a clock for t"] = (model, _) => !model.UsesTime ? null : model with
        {
            States =
            [
                .. model.States.Select(state => state with { Rate = Regex.Replace(state.Rate, @"\bt\b", "clock") }),
                Families.Variable("clock", 0, "1"),
            ],
        },
        ["an uncoupled species"] = (model, random) => model with
        {
            States =
            [
                Families.Density("extra", 0.01, Families.Spell($"extra * ({Uncoupled(model, random)} - extra)")),
                .. model.States,
            ],
        },
        ["another order"] = (model, random) => model with { States = [.. model.States.OrderBy(_ => random.Next())] },
    };

    public static TheoryData<string> Ways => [.. Rewritings.Keys];

    [Theory]
    [MemberData(nameof(Ways))]
    public void The_ending_and_the_results_stay_with(string way) => Check(way, seed: 1, count: 2 * Families.Count);

    [Theory]
    [MemberData(nameof(Ways))]
    [Trait("Group", "Slow")]
    public void So_they_do_for_many_more_with(string way) => Check(way, seed: 2, count: 8 * Families.Count);

    [Fact]
    public void Recording_changes_no_bit_of_a_run()
    {
        var random = new Random(1);
        foreach (var model in Enumerable.Range(0, 2 * Families.Count).Select(index => Families.Draw(index, random)))
        {
            var times = Enumerable.Range(0, 20).Select(_ => random.NextDouble() * Math.Min(model.EndTime, 3000)).ToArray();

            var (plain, recorded) = (model.Run(), (model with { RecordTimes = times }).Run());

            Assert.Equal(
                (plain.Status, plain.Time, plain.Steps, plain.Message),
                (recorded.Status, recorded.Time, recorded.Steps, recorded.Message));
            Assert.Equal(plain.Measures, recorded.Measures);
            Assert.All(model.States, state => Assert.Equal(plain.State(state.Name), recorded.State(state.Name)));
            Assert.Equal(times.Append(plain.Time).Order(), recorded.States.Select(state => state.Time).Distinct());
        }
    }

    [Fact]
    public void The_members_of_a_set_can_be_given_in_any_order()
    {
        const string Text = """
            set s: i, j; set p: k; parameter r[i] = 1; parameter niche[i] = 0; density N[i, k] = 0.1 * (k == 1)
            dN[i, k]/dt = N[i, k] * (r[i] - k / 10 - sum(j, exp(-(niche[i] - niche[j])^2) * N[j, k]))
                + (N[i, 1] + N[i, 2] - 2 * N[i, k]) / 10
            """;
        var random = new Random(1);
        for (var draw = 0; draw < 10; draw++)
        {
            var members = Enumerable.Range(0, 9)
                .Select(_ => (Growth: 0.5 + random.NextDouble(), Niche: 3 * random.NextDouble())).ToArray();
            var order = Enumerable.Range(0, 9).OrderBy(_ => random.Next()).ToArray();

            var (first, second) = (Run([.. Enumerable.Range(0, 9)]), Run(order));

            Assert.Equal((RunStatus.Equilibrium, first.Measures["richness"]), (second.Status, second.Measures["richness"]));
            Assert.Equal(first.Measures["leading_eigenvalue"], second.Measures["leading_eigenvalue"], 1e-9);
            AssertClose(order.SelectMany(i => first.State("N")[(2 * i)..((2 * i) + 2)]), second.State("N"), 1e-9);

            Outcome Run(int[] positions) => Written.Run(
                Text,
                ("s", 9),
                ("p", 2),
                ("r", Written.List([.. positions.Select(i => members[i].Growth)])),
                ("niche", Written.List([.. positions.Select(i => members[i].Niche)])));
        }
    }

    [Theory]
    [InlineData(1e-15, 1e6)]
    [InlineData(1e12, 1e-6)]
    public void A_built_in_model_ends_alike_in_other_units(double density, double time)
    {
        Scenario In(double s, double t) => Of(
            "evo",
            ("growth", Formula(Families.Spell($"(1 - 4 * z^2) / {t}"))),
            ("kernel", Formula(Families.Spell($"exp(-(z - y)^2 / 0.04) / {s * t}"))),
            ("mean", List(-0.3, -0.28, 0, 0.1, 0.45)),
            ("density", s),
            ("sigma", 0.02),
            ("h2", List(0.1, 0, 0.1, 0, 0)),
            ("allee", 0),
            ("evolution_cutoff", 0),
            ("floor", 1e-7 * s),
            ("survival_threshold", 1e-5 * s),
            ("end_time", 1e12 * t));

        var (first, other) = (In(1, 1).Solve(), In(density, time).Solve());

        Assert.Equal((RunStatus.Equilibrium, RunStatus.Equilibrium), (first.Status, other.Status));
        AssertClose(first.Column("density"), other.Column("density").Select(each => each / density), 1e-7);
        Assert.Equal(1, other.Measures["leading_eigenvalue"] * time / first.Measures["leading_eigenvalue"], 1e-6);
    }

    private static void Check(string way, int seed, int count)
    {
        var random = new Random(seed);
        var compared = 0;
        foreach (var model in Enumerable.Range(0, count).Select(index => Families.Draw(index, random)))
        {
            if (Rewritings[way](model, random) is { } rewritten)
            {
                AssertAlike(model, rewritten);
                compared++;
            }
        }

        // Two of the families use t.
        Assert.InRange(compared, 2 * count / Families.Count, count);
    }

    private static void AssertAlike(DrawnModel model, DrawnModel rewritten)
    {
        var (first, other) = (model.Run(), rewritten.Run());
        var endTime = rewritten.EndTime * rewritten.TimeUnit;
        var where = $"in {model.Family}:\n{rewritten.Text}\nto {endTime}: {first.Message} | {other.Message}";
        var names = model.States.Select(state => state.Name).ToHashSet();
        var isCutShort = first.Status == RunStatus.EndTime && model.EndTime < 1e4;
        Assert.True(first.Status is RunStatus.Equilibrium or RunStatus.Cycle || isCutShort, $"{first.Status} {where}");
        Assert.True(first.Status == other.Status, $"{first.Status} and {other.Status} {where}");
        Assert.Equal(Survivors(first), Survivors(other));
        AssertNear("period", 1 / rewritten.TimeUnit);
        Assert.All(model.States, state => AssertNear(DrawnModel.MeasureOf(state), 1));
        if (rewritten.States.Length == model.States.Length)
        {
            AssertNear("leading_eigenvalue", rewritten.TimeUnit, zero: 1e-12);
        }

        IEnumerable<string> Survivors(Outcome outcome) =>
            outcome.Survivors.Select(each => each.Name).Where(names.Contains).Order();

        void AssertNear(string measure, double factor, double zero = 0)
        {
            var (expected, actual) = (first.Measures[measure], other.Measures[measure] * factor);
            var isNear = expected.Equals(actual) || Math.Abs(actual - expected) <= (Tolerance * Math.Abs(expected)) + zero;
            Assert.True(isNear, $"{measure} is {expected} and {actual} {where}");
        }
    }

    /// <summary>Half of the draws lie at the ends of the range.</summary>
    private static double Extreme(Random random, int decades) =>
        Math.Pow(10, decades * Math.Clamp((4 * random.NextDouble()) - 2, -1, 1));

    /// <summary>It grows or dies, at up to a thousand times the pace of the others or a thousandth of it.</summary>
    private static double Uncoupled(DrawnModel model, Random random) =>
        (random.Next(2) == 0 ? -1 : 1) * Math.Pow(10, (model.EndTime < 1e4 ? 1 : 3) * ((2 * random.NextDouble()) - 1));
}
