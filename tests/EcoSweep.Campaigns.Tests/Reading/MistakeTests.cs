using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Contracts;

namespace EcoSweep.Campaigns.Tests.Reading;

public sealed class MistakeTests
{
    [Theory]
    [InlineData("replicate = 3", "1:1", "Did you mean 'replicates'?")]
    [InlineData("[factor]\nwidth = [1]", "1:2", "Unknown section 'factor'. Did you mean 'factors'?")]
    [InlineData("width = 1", "1:1", "put it under [parameters]")]
    [InlineData("[parameters]\nseed = 1", "2:1", "belongs at the top")]
    [InlineData("replicates = 0", "1:14", "whole number from 1 to 100,000,000")]
    [InlineData("seed = 1.5", "1:8", "seed must be a whole number")]
    [InlineData("seed = 1\nseed = 2", "2:1", "already given on line 1")]
    [InlineData("name = '../elsewhere'", "1:8", "no slash")]
    [InlineData("model = 'stepe'\n[parameters]\nboost = 2", "1:9", "Did you mean 'steep'?")]
    [InlineData("[parameters]\nwidht = 1", "2:1", "Did you mean 'width'?")]
    [InlineData("[parameters]\nwidth = -1", "2:9", "width must be above 0, not -1.")]
    [InlineData("[parameters]\nwidth = nan", "2:9", "width must be above 0")]
    [InlineData("[parameters]\nwidth = [1, 2]", "2:9", "put it under [factors]")]
    [InlineData("[parameters]\nshape = 'step'\nboost = 2", "2:9", "Did you mean 'steep'?")]
    [InlineData("[parameters]\nmean = { unifrom = [0, 1] }", "2:10", "Did you mean 'uniform'?")]
    [InlineData("[parameters]\nmean = { uniform = [0,1, 0,2] }", "2:20", "two numbers")]
    [InlineData("[parameters]\nboost = 2", "2:9", "boost has no effect in any cell")]
    [InlineData("[parameters]\nsupply = 2", "2:10", "No model of this campaign (plain) has the parameter supply")]
    [InlineData("[parameters]\ntilt = 50\n[factors]\nwidth = [1, 0.2, 0.1]", "2:8", "at most 100 times width")]
    [InlineData("[parameters]\nwidth = 1\n[factors]\nwidth = [1, 2]", "2:9", "also a factor, on line 4")]
    [InlineData("[constants]\npower = 2", "2:9", "No formula uses the constant power")]
    [InlineData("[constants]\nwidth = 2", "2:9", "width is a parameter")]
    [InlineData("[parameters]\nshape = { formula = 'k' }\n[constants]\nk = 'two'", "4:5", "one finite number")]
    [InlineData("[factors]\nwidth = []", "2:9", "has no levels")]
    [InlineData("[factors]\nwidth = [1, -2]", "2:13", "above 0")]
    [InlineData("[factors]\nwidth = [0.1, 0.10]", "2:15", "twice")]
    [InlineData("[factors]\nwidth = { from = 1, to = 2 }", "2:9", "lacks count")]
    [InlineData("[factors]\nwidth = { from = 0, to = 2, count = 3, log = true }", "2:9", "above 0")]
    [InlineData("[factors]\nwidth = { from = 1, to = 1, count = 3 }", "2:9", "too close")]
    [InlineData("[factors]\nwidth = { from = 1, to = 0, count = 1_000_000 }", "2:9", "above 0, not 0")]
    [InlineData("[factors]\nmax_steps = { from = 1, to = 1e6, count = 999_999 }", "2:13", "whole number")]
    [InlineData("[factors]\nwidth = [1]\nsize = { big = { width = 2 } }", "3:1", "both set width")]
    [InlineData("[factors.score]\nlow = { width = 1 }", "1:10", "The results have a column score")]
    [InlineData("[factors.alive_mean]\nlow = { width = 1 }", "1:10", "The results have a column alive_mean")]
    [InlineData("[factors]\nwidth = [1, 2]\n[[exclude]]\nwhere = { widht = 1 }", "4:11", "Did you mean 'width'?")]
    [InlineData("[factors]\nwidth = [1, 2]\n[[exclude]]\nwhere = { width = 3 }", "4:19", "It has 1, 2.")]
    [InlineData("[factors]\nwidth = [1, 2]\n[[exclude]]\nwhere = { width = [1, 2] }", "3:3", "No run is left")]
    [InlineData("[factors]\nwidth = [1, 2]\n[[override]]\nwhere = { width = 1 }", "3:3", "needs set")]
    [InlineData("[factors]\nwidth = [1, 2]\n[[override]]\nwhere = { width = 1 }\nset = { width = 3 }", "5:17",
        "a value that was not run")]
    [InlineData("replicates = 100_000_000\n[factors]\nwidth = [1, 2]", "1:14", "200,000,000 runs, and the limit is 100,000,000")]
    [InlineData("[factors]\nwidth = { from = 1, to = 2, count = 1e6 }\ntilt = { from = 1, to = 2, count = 1e6 }", "1:2",
        "limit is 20,000,000")]
    [InlineData("[tables]\nruns = 'absent.csv'", "2:8", "There is no file 'absent.csv'")]
    public void A_mistake_is_reported_once_with_its_place_and_its_fix(string toml, string place, string advice)
    {
        var mistake = Assert.Single(Toy.Mistakes(toml));

        Assert.Equal("campaign.toml:" + place, mistake.Place.ToString());
        Assert.Contains(advice, mistake.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("width = 0,5", "decimals with a point")]
    [InlineData("width = .5", "a digit on each side")]
    [InlineData("shape = \u201cflat\u201d", "Curly quotes")]
    [InlineData("tilt = \u22121", "not a minus sign")]
    [InlineData("shape = steep", "needs quotes")]
    [InlineData("fails = TRUE", "lower case")]
    [InlineData("mean = c(1, 2)", "in brackets")]
    [InlineData("width: 1", "with =")]
    [InlineData("width\u2009= 1", "invisible character")]
    [InlineData("width =", "no value")]
    public void A_slip_of_syntax_is_explained(string line, string advice)
    {
        var mistake = Toy.Mistakes($"[parameters]\n{line}\n")[0];

        Assert.Equal(2, mistake.Place.Line);
        Assert.Contains(advice, mistake.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void All_mistakes_come_at_once_in_the_order_of_the_file()
    {
        var mistakes = Toy.Mistakes("""
            sead = 1
            [parameters]
            species = 0
            widht = 2
            shape = { formula = "z ? 1" }
            [factors]
            model = ["plain", "baer"]
            density = [1, -1]
            [[exclude]]
            where = { density = 7 }
            """);

        Assert.Equal([1, 3, 4, 5, 7, 8, 10], mistakes.Select(mistake => mistake.Place.Line));
    }

    [Theory]
    [InlineData("shape = { formula = \"z + ?\" }", 2, 26)]
    [InlineData("shape = { formula = \"\\u007a\\t+ ?\" }", 2, 32)]
    [InlineData("shape.formula = '''\nz +\n  ?'''", 4, 3)]
    [InlineData("shape.formula = \"\"\"z + \\\n    ?\"\"\"", 3, 5)]
    public void A_mistake_in_a_formula_is_placed_at_its_column(string line, int row, int column) =>
        Assert.Equal(new Place("campaign.toml", row, column), Assert.Single(Toy.Mistakes("[parameters]\n" + line)).Place);

    [Fact]
    public void A_rare_cell_of_a_huge_design_is_still_checked() => Assert.Contains("100 times width", Assert.Single(Toy.Mistakes("""
        [factors]
        width = { from = 0.1, to = 300, count = 3000 }
        tilt = { from = 0, to = 10.001, count = 3000 }
        """)).Message, StringComparison.Ordinal);

    [Fact]
    public void Messages_show_the_line_and_cannot_steer_a_terminal()
    {
        var message = Assert.Throws<MistakesException>(() => Toy.Parse("model = \"\\u001b[2J\"")).Message;

        Assert.DoesNotContain('\u001b', message);
        Assert.EndsWith("\n    model = \"\\u001b[2J\"\n            ^", message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("a = ", "[")]
    [InlineData("a = ", "{ b = ")]
    [InlineData("a", ".a")]
    public void Endless_nesting_is_refused(string start, string repeated) =>
        Assert.NotEmpty(Toy.Mistakes(start + string.Concat(Enumerable.Repeat(repeated, 100_000)) + " = 1"));

    [Fact]
    public void A_damaged_file_is_read_or_refused_and_never_crashes()
    {
        const string Sound = """
            seed = 3
            [constants]
            k = 1
            [parameters]
            mean = { normal = [0, 1] }
            [factors]
            model = ["plain", "bare"]
            width = { from = 1, to = 2, count = 3, log = true }
            [factors.case]
            a = { shape = { formula = "z*k" } }
            b = { shape = "steep", boost = 2 }
            [[override]]
            where = { case = "a" }
            set = { density = [1, 2] }
            [[exclude]]
            where = { model = "bare", width = 2 }
            """;
        string[] pieces = ["", "[", "]", "{", "}", "=", "\"", ",", ".", "\n", "-", "0", "[]", "{}", "true", "inf", "1979-05-27",
            "model", "k", "é"];
        var random = new Random(1);
        var refused = 0;
        Assert.Equal(10, Toy.Parse(Sound).Design.CellCount);
        for (var trial = 0; trial < 3000; trial++)
        {
            var at = random.Next(Sound.Length - 12);
            var damaged = Sound[..at] + pieces[random.Next(pieces.Length)] + Sound[(at + random.Next(12))..];

            var error = Record.Exception(() => Toy.Parse(damaged).Manifest);

            Assert.True(error is null or BadInputException, $"{damaged}\n{error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 2000, 2999);
    }
}
