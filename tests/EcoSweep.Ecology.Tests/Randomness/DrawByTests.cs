using EcoSweep.Ecology.Models.Traits.HigherOrder;
using EcoSweep.Ecology.Randomness;

namespace EcoSweep.Ecology.Tests.Randomness;

public class DrawByTests
{
    [Theory]
    [InlineData("evo")]
    [InlineData("twoAxes")]
    [InlineData("finiteLoci")]
    public void A_named_species_keeps_its_start_when_others_go_or_move(string model)
    {
        var scenario = Of(model, ("density", new Value.Uniform(0.5, 1)), ("end_time", 0));
        IReadOnlyDictionary<string, double> Finch(string drawBy, params string[] names) =>
            Among(scenario.With("draw_by", drawBy), names).Solve().Survivors.Single(species => species.Name == "finch").Values;

        Assert.Equal(Finch("name", "wren", "tit", "finch"), Finch("name", "finch", "wren"));
        Assert.NotEqual(Finch("row", "wren", "tit", "finch"), Finch("row", "finch", "wren"));
    }

    [Fact]
    public void So_do_the_random_coefficients_among_those_that_stay()
    {
        RandomHoi.Draws Draw(params string[] names) => new(
            new StartingSpecies(Among(Of("intraHOI", ("draw_by", "name")), names), 1), new Value.Uniform(1, 2), new Value.Uniform(
                0, 1));

        var (all, some) = (Draw("wren", "tit", "finch"), Draw("finch", "wren"));

        Assert.Equal([all[2, 2, 0], all[0, 2, 2], all[2, 0, 2]], [some[0, 0, 1], some[1, 0, 0], some[0, 1, 0]]);
        Assert.NotEqual(some[1, 0, 1], some[0, 1, 1]);
    }

    [Fact]
    public void Draws_by_name_are_uniform_and_differ_by_quantity_and_replicate()
    {
        var scenario = Of("evo", ("species", 2000), ("draw_by", "name"));
        var chances = new StartingSpecies(scenario, 1).Chances("sigma");

        Assert.All(chances.CountBy(chance => (int)(4 * chance)), quarter => Assert.InRange(quarter.Value, 440, 560));
        Assert.Empty(chances.Intersect(new StartingSpecies(scenario, 1).Chances("h2")));
        Assert.Empty(chances.Intersect(new StartingSpecies(scenario, 2).Chances("sigma")));
    }

    private static Scenario Among(Scenario scenario, string[] names) =>
        scenario with { Species = new SpeciesTable(names, new Dictionary<string, IReadOnlyList<double>>()) };
}
