using EcoSweep.Reports.Reporting;

namespace EcoSweep.Reports.Tests.Contrasts;

/// <summary>A comparison of two levels says what else differs between them, and no more.</summary>
public sealed class ConfounderTests : IDisposable
{
    private const string Two = "parameters.species = 2\n";
    private const string Crossed = Two + "[factors]\nh2 = [0, 0.1]\nomega = [0.1, 0.2]\n";
    private const string Listed = Two + "tables.runs = 'runs.csv'\n";
    private const string OfOmega = "\n[[contrast]]\nfactor = 'omega'\nlevel = 0.2\nminus = 0.1\nmeasures = 'richness'";

    private readonly RealCampaign _here = new();

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData(Crossed + "[[override]]\nwhere = { omega = 0.2, h2 = 0 }\nset = { theta = 0.4 }", "", "theta", "")]
    [InlineData(Crossed + "[[override]]\nwhen = 'omega > 0.15'\nset = { model = 'hier' }", "", "model", "model")]
    [InlineData(Listed, "omega,theta,tilt\n0.1,0.4,0\n0.2,0.6,0.1", "theta, tilt")]
    [InlineData(Listed, "omega,theta\n0.1,\n0.2,0.6", "theta")]
    [InlineData("tables = { runs = 'runs.csv', species = 'start.csv' }", "run,omega\na,0.1\nb,0.2", "the starting species")]
    public void What_else_differs_is_in_the_notes_the_table_and_the_report(string toml, string runs, params string[] expected)
    {
        Write(toml + OfOmega, runs);
        var warning = $"also differ in {expected[0].Replace(", ", " and ")}, so this is not the effect of omega alone";

        Assert.Equal(expected, _here.Table("contrasts").Select(row => row["also_differs"]));
        Assert.Contains(warning, _here.Notes());
        using var results = _here.Results();
        Report.Write(results, results.Campaign.WriterTo(_here.Files["out"]));
        Assert.Contains(warning, File.ReadAllText(_here.Files["out/report.html"]));
        Assert.Contains("(confounded", File.ReadAllText(_here.Files["out/figures/contrast-richness.svg"]));
    }

    [Theory]
    [InlineData(Crossed + "[[override]]\nwhere = { h2 = 0 }\nset = { theta = 0.4 }" + OfOmega, "")]
    [InlineData(Listed + OfOmega, "omega,width class\n0.1,narrow\n0.2,wide")]
    [InlineData(Listed + OfOmega, "omega,theta\n0.1,\n0.2,0.5")]
    [InlineData(Listed + "[[contrast]]\nfactor = 'model'\nlevel = 'evoHOI'\nminus = 'evo'", "model,kappa\nevo,\nevoHOI,5")]
    [InlineData(Two
        + "factors.case = { a = { h2 = 0, omega = 0.2 }, b = {} }\n[[contrast]]\nfactor = 'case'\nlevel = 'a'\nminus = 'b'", "")]
    [InlineData("tables = { runs = 'runs.csv', species = 'start.csv' }" + OfOmega, "run,omega\na,0.1\nc,0.2")]
    public void Labels_defaults_and_what_the_levels_themselves_set_are_no_confounders(string toml, string runs)
    {
        Write(toml, runs);

        Assert.DoesNotContain("also_differs", _here.Table("contrasts")[0].Keys);
        Assert.DoesNotContain("also differ", _here.Notes());
    }

    [Fact]
    public void A_ratio_says_so_too()
    {
        Write(Listed + "[[figure]]\ny = 'richness'\nx = 'omega'\nrelative_to = { omega = 0.1 }", "omega,theta\n0.1,0.4\n0.2,0.6");

        Assert.Contains("also differ in theta", _here.Notes());
        Assert.Contains("also differ in theta", _here.Chart().Caption);
        Assert.EndsWith("(confounded with theta)", _here.Chart().Title);
    }

    [Fact]
    public void A_contrast_of_cells_that_never_meet_is_told_of()
    {
        Write(Crossed + "[[exclude]]\nwhen = '(omega > 0.15) == (h2 > 0)'" + OfOmega, "");

        Assert.Contains("This contrast is empty", _here.Notes());
    }

    private void Write(string toml, string runs)
    {
        _here.Files.Write("c.toml", toml);
        _here.Files.Write("runs.csv", runs);
        _here.Files.Write("start.csv", "run,mean\na,0.1\nb,0.3\nc,0.1");
    }
}
