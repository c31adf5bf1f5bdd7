using EcoSweep.Ecology.Randomness;
using MathNet.Numerics.Statistics;

namespace EcoSweep.Ecology.Tests.Randomness;

public class DrawTests
{
    [Fact]
    public void Streams_never_change() =>
        Assert.Equal(
            [0.12186970089761695, 0.40966801229353267, 0.76128078603845195],
            new StartingSpecies(Of("evo", ("species", 3), ("h2", new Value.Uniform(0, 1))), 7).Values("h2"));

    [Fact]
    public void A_replicate_has_the_same_underlying_draws_in_every_scenario()
    {
        var narrow = new StartingSpecies(Of("evo", ("sigma", new Value.Uniform(0, 1))), 7).Values("sigma");
        var wide = new StartingSpecies(Of("hier", ("sigma", new Value.Uniform(2, 4)), ("species", 50), ("h2", 0)), 7).Values(
            "sigma");

        AssertClose(narrow.Select(draw => 2 + (2 * draw)), wide.Take(40), 1e-15);
    }

    [Fact]
    public void Seed_replicate_quantity_and_key_each_change_the_stream()
    {
        var scenario = Of("evo");
        RandomStream[] streams =
        [
            new(scenario, 1, "a"),
            new(scenario, 2, "a"),
            new(scenario, 1, "b"),
            new(scenario with { Seed = 2 }, 1, "a"),
            new(scenario with { StreamKey = 1 }, 1, "a"),
        ];

        Assert.Distinct(streams.SelectMany(stream => Enumerable.Range(0, 100).Select(_ => stream.Next())));
    }

    [Fact]
    public void Distributions_have_their_moments_and_stay_in_range()
    {
        static double[] Draw(string name, Value value) =>
            new StartingSpecies(Of("evo", ("species", 2000), (name, value)), 1).Values(name);

        Assert.Equal(3, Draw("mean", new Value.Normal(3, 0.5)).Mean(), 0.04);
        Assert.Equal(0.5, Draw("mean", new Value.Normal(3, 0.5)).StandardDeviation(), 0.03);
        Assert.Equal(0.01, Draw("sigma", new Value.LogUniform(1e-3, 0.1)).Median(), 0.002);
        Assert.All(Draw("h2", new Value.Normal(0.1, 1)), h2 => Assert.True(h2 is > 0 and < 1));
    }

    [Fact]
    public void A_table_wins_where_it_has_a_number()
    {
        var table = new SpeciesTable(
            ["tit", "wren"],
            new Dictionary<string, IReadOnlyList<double>> { ["variance"] = [0.04, double.NaN] });

        var outcome = (
            Of("evo", ("sigma", 0.01), ("mean", new Value.Spaced(-0.3, 0.3)), ("h2", 0)) with
            {
                Species = table,
            }
        ).Solve();

        Assert.Equal(["tit", "wren"], outcome.Survivors.Select(survivor => survivor.Name));
        Assert.Equal([0.2, 0.01], outcome.Column("sigma"));
    }
}
