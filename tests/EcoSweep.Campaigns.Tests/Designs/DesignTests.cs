using CsCheck;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tests.Designs;

public sealed class DesignTests
{
    [Fact]
    public void An_empty_file_is_one_run_of_the_first_model()
    {
        var campaign = Toy.Parse("");

        Assert.Equal(("campaign", 1, 1L), (campaign.Name, campaign.Design.CellCount, campaign.Design.RunCount));
        Assert.Equal(("plain", 1L), (campaign.Scenario(0).Model.Name, campaign.Scenario(0).Seed));
    }

    [Fact]
    public void Factors_are_crossed_with_the_last_changing_fastest_and_exclusions_left_out()
    {
        var campaign = Toy.Parse("""
            replicates = 3
            [factors]
            model = ["plain", "steep"]
            width = [0.2, 0.1]
            [[exclude]]
            where = { model = "steep", width = 0.20 }
            """);

        Assert.Equal(
            ["model = plain, width = 0.2", "model = plain, width = 0.1", "model = steep, width = 0.1"], campaign.Cells());
        Assert.Equal(9, campaign.Design.RunCount);
        Assert.Equal("Niche width", campaign.Design.Factors[1].Title);
    }

    [Fact]
    public void Named_levels_win_over_parameters_and_the_last_override_wins_over_all()
    {
        var campaign = Toy.Parse("""
            [parameters]
            width = 1
            [factors.case]
            a = {}
            b = { width = 2, model = "steep" }
            c = { width = 3 }
            d = { width = 3 }
            [[override]]
            where = { case = ["c", "d"] }
            set = { width = 4 }
            [[override]]
            where = { case = "d" }
            set = { width = 5 }
            """);

        Assert.Equal([1, 2, 4, 5], Enumerable.Range(0, 4).Select(cell => campaign.Scenario(cell).Number("width")));
        Assert.Equal(["plain", "steep"], campaign.Models.Select(model => model.Name));
    }

    [Fact]
    public void Levels_may_be_distributions_lists_formulas_and_constants()
    {
        var campaign = Toy.Parse("""
            [constants]
            power = 2
            [factors]
            mean = [0.5, { uniform = [0, 1] }, [1, 2]]
            shape = ["flat", { formula = "z^power" }]
            power = [1, 3]
            """);

        Assert.Equal("mean = uniform [0, 1], shape = z^power, power = 3", campaign.Design.Describe(7));
        Assert.Equal(new Value.Uniform(0, 1), campaign.Scenario(7).Find("mean"));
        Assert.Equal(3, campaign.Scenario(7).Constants["power"]);
        Assert.Equal(
            [FactorKind.Text, FactorKind.Text, FactorKind.Number], campaign.Design.Factors.Select(factor => factor.Kind));
    }

    [Fact]
    public void A_factor_named_after_a_parameter_may_name_its_values()
    {
        var campaign = Toy.Parse("[factors.mean]\nlow = { uniform = [0, 1] }\nhigh = 7");

        Assert.Equal(["mean = low", "mean = high"], campaign.Cells());
        Assert.Equal(7, campaign.Scenario(1).Number("mean"));
    }

    [Theory]
    [InlineData("from = 0.1, to = 0.5, count = 9", "0.1 0.15 0.2 0.25 0.3 0.35 0.4 0.45 0.5")]
    [InlineData("from = 0.3, to = -0.3, count = 7", "0.3 0.2 0.1 0 -0.1 -0.2 -0.3")]
    [InlineData("from = 1e-9, to = 1e-5, count = 5, log = true", "1e-09 1e-08 1e-07 1e-06 1e-05")]
    [InlineData("from = 1, to = 8, count = 4, log = true", "1 2 4 8")]
    [InlineData("from = 1e-30, to = 4e-30, count = 4", "1e-30 2e-30 3e-30 4e-30")]
    [InlineData("from = 0, to = 1, count = 4", "0 0.3333333333333 0.6666666666667 1")]
    public void Ranges_give_clean_decimals(string range, string levels) => Assert.Equal(
        levels,
        string.Join(' ', Toy.Parse($"[factors]\ntilt = {{ {range} }}").Design.Factors[0].Levels.Select(level => level.Label)));

    [Fact]
    public void A_range_of_hundredths_gives_the_numbers_that_typing_them_gives() =>
        Gen.Select(Gen.Int[-9999, 9999], Gen.Int[1, 99], Gen.Int[2, 200]).Holds(500, range =>
        {
            var (first, step, count) = range;
            double[] typed = [.. Enumerable.Range(0, count).Select(index => (first + (step * index)) / 100.0)];
            return new LevelRange("x", typed[0], typed[^1], count, false).Select(level => level.Number).SequenceEqual(typed);
        });

    [Fact]
    public void Cells_are_those_that_going_through_every_combination_would_keep()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 300; trial++)
        {
            int[] sizes = [.. Enumerable.Range(0, random.Next(1, 5)).Select(_ => random.Next(1, 6))];
            Factor[] factors =
                [.. sizes.Select(size => new Factor("f", FactorKind.Number, new LevelRange("f", 0, 1, size, false)))];
            Condition[] exclusions = [.. Enumerable.Range(0, random.Next(4)).Select(_ => new Condition(
                [.. sizes.Select(size => random.Next(2) == 0
                    ? null
                    : new[] { random.Next(size), random.Next(size) }.Distinct().Order().ToArray())]))];
            var all = sizes.Aggregate<int, IEnumerable<int[]>>(
                [[]], (cells, size) =>
                    cells.SelectMany(cell => Enumerable.Range(0, size).Select(level => cell.Append(level).ToArray())));

            var layout = new CrossedLayout(factors, exclusions, 1, Series.Drawn);

            Assert.Equal(all.Where(cell => !exclusions.Any(rule => rule.Matches(cell))),
                Enumerable.Range(0, layout.CellCount).Select(layout.Levels));
        }
    }

    [Theory]
    [InlineData("replicates = 10_000_000", 10_000_000)]
    [InlineData("[factors]\nwidth = { from = 1, to = 2, count = 10_000_000 }", 10_000_000)]
    [InlineData("[factors]\nwidth = { from = 1, to = 2, count = 10_000 }\ntilt = { from = 0, to = 1, "
        + "count = 1001 }\n[[exclude]]\nwhere = { tilt = 0.5 }", 10_000_000)]
    public void Ten_million_runs_are_counted_without_memory_for_each(string toml, long runs)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();

        Assert.Equal(runs, Toy.Parse(toml).Design.RunCount);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, runs);
    }
}
