using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Models.Equations;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Tests.Language;

public class CompiledCodeTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 40)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Measures_rates_and_Jacobians_of_random_models_are_right(int seed) => Compare(seed);

    [Fact]
    [Trait("Group", "Slow")]
    public void So_are_those_of_many_more() => Assert.All(Enumerable.Range(40, 400), Compare);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_jacobians_that_random_models_measure_are_the_differences_of_their_rates(int seed)
    {
        const double Step = 1e-5;
        var model = new RandomModel(seed);
        (string Of, string By, string Head, string Call)[] blocks =
        [
            ("N", "N", "[i, j]", "N[i], N[j]"), ("N", "u", "[i, j, l]", "N[i], u[j, l]"),
            ("u", "s", "[i, k]", "u[i, k], s"), ("s", "N", "[j]", "s, N[j]"),
        ];
        var measures = blocks.Select(block => $"measure {block.Of}_by_{block.By}{block.Head} = jacobian({block.Call})");

        var outcome = model.Scenario(string.Join('\n', measures)).Run(cancellation: TestContext.Current.CancellationToken);

        foreach (var (of, by, _, _) in blocks)
        {
            var (slopes, width) = (outcome.State($"{of}_by_{by}"), model.Inputs[by].Length);
            var column = seed % width;
            var differences = Shifted(Step).Zip(Shifted(-Step), (above, below) => (above - below) / (2 * Step));
            AssertClose([.. differences], [.. slopes.Chunk(width).Select(row => row[column])], model, 1e-6);

            double[] Shifted(double step) => new PlainEvaluator(model, new(model.Inputs)
            {
                [by] = [.. model.Inputs[by].Select((amount, at) => at == column ? amount + step : amount)],
            }).Rate(of);
        }
    }

    [Theory]
    [InlineData("measure load[i] = sum(j, A[i, j] * N[j])", 0)]
    [InlineData("measure load[i] = sum(j, A[i, j] * N[j]) + 2 * sum(j, A[j, i] * N[j])", 2)]
    public void A_sum_has_all_its_terms_for_any_number_of_members(string measure, int ofTransposed)
    {
        var model = Written.Scenario(
            $"set s: i, j; parameter A[i, j] = i + 1000 * j; variable N[i] = i; dN[i]/dt = 0; {measure}", ("end_time", 1));

        for (var size = 1; size <= 140; size++)
        {
            var members = Enumerable.Range(1, size).Select(member => (double)member).ToList();
            var expected = members.Select(i => members.Sum(j => j * (i + (1000 * j) + (ofTransposed * (j + (1000 * i))))));

            Assert.Equal(expected, model.With("s", size).Run(cancellation: TestContext.Current.CancellationToken).State("load"));
        }
    }

    [Fact]
    public void Comments_and_layout_change_nothing_and_share_one_compilation()
    {
        const string Plain = "set s: i\ndensity N[i] = 0.1\ndN[i]/dt = N[i] * (1 - N[i])";
        const string Adorned =
            "# Logistic\r\n\r\nset s : i\r\ndensity N[ i ]=0.1 # Density\r\ndN[i] / dt = N[i]\r\n# so\r\n\t* (1-N[i])\r\n";

        Assert.Equal(Model.FromEquations(Plain).Identity, Model.FromEquations(Adorned).Identity);
        Assert.Same(SharedModel.Of(ModelChecker.Check(Plain, ""), ""), SharedModel.Of(ModelChecker.Check(Adorned, ""), ""));
        Assert.NotEqual(Model.FromEquations(Plain).Identity, Model.FromEquations(Plain.Replace("0.1", "0.2")).Identity);
    }

    [Fact]
    public void Constants_and_parts_with_fewer_indices_leave_the_deepest_loop()
    {
        var model =
            SharedModel.Of(ModelChecker.Check(File.ReadAllText(Repository.File("campaigns/lotka-volterra.model")), ""), "");

        var deepest = Assert.Single(model.Compiled.Rates.Steps, kernel => kernel.First.Loops.Indices.Length == 3);

        // One product, and its addition to the sum.
        Assert.Equal(3, deepest.Cost);
    }

    [Fact]
    public void A_fitness_and_its_gradient_share_their_exponential_and_skip_the_extinct()
    {
        var model =
            SharedModel.Of(ModelChecker.Check(File.ReadAllText(Repository.File("tests/Support/models/evo.model")), ""), "");

        var pairs = Assert.Single(model.Compiled.Rates.Steps, kernel => kernel.First.Loops.Indices.Length == 2);

        Assert.Equal((2, 1), (pairs.Outputs.Count, pairs.First.Guards.Items.Length));
        Assert.InRange(pairs.Cost, 20, 39);
    }

    [Theory]
    [InlineData("product(i, x[i])", new[] { 2.0, 0, 5 }, new[] { 0.0, 10, 0 })]
    [InlineData("product(i, x[i])", new[] { 0.0, 0, 5 }, new[] { 0.0, 0, 0 })]
    [InlineData("maximum(i, x[i])", new[] { 2.0, 7, 7 }, new[] { 0, 0.5, 0.5 })]
    public void Zeros_in_a_product_and_ties_in_a_maximum_have_sound_slopes(string formula, double[] values, double[] slopes)
    {
        var shifted = formula.Replace("x[i]", "x[i] + if(i == j, z, 0)");
        var outcome = Written.Run(
            $"set s: i, j; variable x[i] = 0; dx[i]/dt = 0; measure slope[j] = derivative(z = 0, {shifted})",
            ("s", 3),
            ("x", Written.List(values)));

        Assert.Equal(slopes, outcome.State("slope"));
    }

    private static void Compare(int seed)
    {
        var model = new RandomModel(seed);
        var (scenario, plain) = (model.Scenario(), new PlainEvaluator(model));
        var outcome = scenario.Run(cancellation: TestContext.Current.CancellationToken);
        AssertClose(plain.Measure("one"), [outcome.Measures["one"]], model);
        AssertClose(plain.Measure("two"), outcome.State("two"), model);
        AssertClose(plain.Measure("square"), outcome.State("square"), model);
        AssertClose(plain.Measure("read"), outcome.State("read"), model);

        using var workspace = new Workspace();
        var (dynamics, state) = Written.Begin(workspace, scenario);
        dynamics.Values.TimeWindow = (-1, 1);
        AssertClose(
            [.. plain.Rate("N"), .. plain.Rate("u"), .. plain.Rate("s")], NaturalRates(workspace, dynamics, state), model);
        AssertJacobianMatchesDifferences(workspace, dynamics, state, model);
    }

    private static double[] NaturalRates(Workspace workspace, EquationDynamics dynamics, Block state)
    {
        Block rates = workspace.Block(dynamics.Dimension), values = workspace.Block(dynamics.Dimension);
        dynamics.Rates(state, rates);
        dynamics.Unknowns.ToNatural(state, values);
        return [.. Enumerable.Range(0, dynamics.Dimension - (dynamics.IsForced ? 1 : 0)).Select(unknown =>
            dynamics.Unknowns.SegmentOf(unknown) is { IsLogarithmic: true } segment
                ? rates[unknown] * values[unknown] * Slowing(segment, values[unknown])
                : rates[unknown])];

        static double Slowing(Segment segment, double value) =>
            segment.Scale.Ceiling > 0 ? 1 - (value / segment.Scale.Ceiling) : segment.Ramp.At(new(value))[0];
    }

    /// <summary>A kink may lie between the two sides of a difference, so the slope on either side will do too.</summary>
    private static void AssertJacobianMatchesDifferences(
        Workspace workspace, EquationDynamics system, Block state, RandomModel model)
    {
        foreach (var slope in Jacobians.Slopes(workspace, system, state))
        {
            var allowed = 1e-6 * (1 + Math.Abs(slope.Rate) + Math.Abs(slope.Analytic));
            var (least, most) = (Math.Min(slope.Left, slope.Right), Math.Max(slope.Left, slope.Right));
            Assert.True(slope.Analytic >= least - allowed && slope.Analytic <= most + allowed, $"{slope} in\n{model.Text}");
        }
    }

    private static void AssertClose(double[] expected, double[] actual, RandomModel model, double plainShare = 1e-9)
    {
        // Differences within differences are less exact.
        var share = model.Text.Contains("derivative") ? 1e-4 : plainShare;
        var allowed = share * (1 + expected.Max(Math.Abs));
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(
            expected.Zip(actual), pair => Assert.True(Math.Abs(pair.First - pair.Second) <= allowed, $"{pair} in\n{model.Text}"));
    }
}
