using EcoSweep.Campaigns.Diagnostics;

namespace EcoSweep.Reports.Tests.Figures;

public class FigureMistakeTests
{
    private const string Design =
        "replicates = 3\n[factors]\narea = { from = 1, to = 300, count = 300 }\ndepth = [1, 10]\nending = ['Cycle']\n";

    [Theory]
    [InlineData("x = 'area'", "needs y")]
    [InlineData("y = 'volme'", "Did you mean 'volume'?")]
    [InlineData("y = 'mass'", "write \"species.mass\"")]
    [InlineData("y = 3", "y must be a name in quotes")]
    [InlineData("y = ['fish', 'fish']", "has fish twice")]
    [InlineData("y = ['fish', 'shape']", "shape is not one")]
    [InlineData("y = 'fish'\ncolor = 'depth'", "Did you mean 'colour'?")]
    [InlineData("y = 'fish'\nlabels = { fsh = 'Trout' }", "Did you mean 'fish'?")]
    [InlineData("y = 'fish'\nscale = 'logg'", "Did you mean 'log'?")]
    [InlineData("y = 'fish'\nfacets = 'volume'", "volume is a result")]
    [InlineData("y = 'fish'\nfacets = ['area', 'depth', 'ending']", "a list of 1 to 2 names")]
    [InlineData("y = 'fish'\nfacets = ['area', 'depth']", "600 panels, and the limit is 100")]
    [InlineData("y = 'fish'\ncolour = 'area'", "300 colours")]
    [InlineData("y = 'fish'\nx = 'area'\nkind = 'box'", "300 categories")]
    [InlineData("y = 'fish'\nwhere = { depth = 2 }", "has no level '2'. It has 1, 10.")]
    [InlineData("y = 'fish'\nwhere = { replicate = 4 }", "The nearest is 3.")]
    [InlineData("y = 'fish'\nrelative_to = { depth = [1, 10] }", "one level of one factor")]
    [InlineData("y = 'fish'\ncurve = '2 * aera'", "aera")]
    [InlineData("y = 'fish'\nx = 'volume'\ncurve = 'area'", "volume is a result")]
    [InlineData("y = 'fish'\nx = 'ending'\nscale = 'log-x'", "cannot be logarithmic")]
    [InlineData("y = 'fish'\nname = '../up'", "name of the figure's files")]
    [InlineData("y = 'fish'\nname = 'a'\n[[figure]]\ny = 'fish'\nname = 'A'", "already named")]
    [InlineData("y = 'depth'\nx = 'area'", "a measure as colour")]
    [InlineData("y = 'shape'\ncolour = 'depth'", "takes no colour")]
    public void A_faulty_figure_gets_one_message_with_its_cause(string table, string message) =>
        Assert.Contains(message, Assert.Single(Mistakes($"{Design}[[figure]]\n{table}")).Message);

    [Theory]
    [InlineData("factor = 'depth'\nlevel = 10", "needs minus")]
    [InlineData("factor = 'dept'\nlevel = 10\nminus = 1", "Did you mean 'depth'?")]
    [InlineData("factor = 'depth'\nlevel = 10\nminus = 2", "has no level '2'")]
    [InlineData("factor = 'depth'\nlevel = 10\nminus = 10.0", "two different levels")]
    [InlineData("factor = 'replicate'\nlevel = 1\nminus = 2", "Replicates are what a contrast pairs")]
    [InlineData("factor = 'depth'\nlevel = 10\nminus = 1\nmeasures = 'shape'", "shape is not one")]
    [InlineData("factor = 'depth'\nlevel = 10\nminus = 1\nwhere = { depth = 1 }", "Take it out of where")]
    [InlineData("factor = 'depth'\nlevel = 10\nminsu = 1", "Did you mean 'minus'?")]
    public void A_faulty_contrast_gets_one_message_with_its_cause(string table, string message) =>
        Assert.Contains(message, Assert.Single(Mistakes($"{Design}[[contrast]]\n{table}")).Message);

    [Fact]
    public void Mistakes_in_figures_come_with_the_others_each_at_its_place() => Assert.Equal(
        [(2, 14), (6, 5), (7, 14)],
        Mistakes("replicates = 0\n[factors]\narea = [1, 2]\n[[figure]]\ny = 'nope'\ncurve = '1 + nope'")
            .Select(mistake => (mistake.Place.Line, mistake.Place.Column)));

    [Fact]
    public void A_factor_that_could_not_be_read_is_not_blamed_again_by_its_figure() =>
        Assert.Single(Mistakes("[factors]\narea = []\n[[figure]]\ny = 'fish'\nx = 'area'"));

    private static IReadOnlyList<Mistake> Mistakes(string toml) =>
        Assert.Throws<MistakesException>(() => Pond.Campaign(toml)).Mistakes;
}
