using EcoSweep.Campaigns.Reading;

namespace EcoSweep.Campaigns.Tests.Checking;

/// <summary>Each way in which something given has no effect, or not the one meant, gets one note.</summary>
public sealed class NoteTests : IDisposable
{
    private const string Runs = "tables.runs = 't.csv'\n";
    private const string Species = "tables.species = 't.csv'\n";
    private const string Omega = "factors.omega = [0.1, 0.2]\n";
    private const string Birds = "model = 'birds.model'\n";
    private const string BirdTable = Birds + "tables.birds = 't.csv'\n";

    private readonly Field _field = new();

    public void Dispose() => _field.Dispose();

    [Theory]
    [InlineData(
        "parameters.h2 = 0.3\nfactors.case = { a = { h2 = 0 }, b = { h2 = 0.1 } }", "",
        "c.toml:1:17: h2 has no effect, since each")]
    [InlineData(
        "model = 'hier'\nfactors.case = { a = { model = 'evo' }, b = { model = 'evoHOI' } }", "",
        "c.toml:1:9: model has no effect")]
    [InlineData(Runs + "parameters.omega = 0.3", "omega\n0.1\n0.2", "c.toml:2:20: omega has no effect")]
    [InlineData(
        "factors.case = { a = { kappa = 5 }, b = { model = 'evoHOI', kappa = 2 } }", "",
        "c.toml:1:32: kappa has no effect, since evo does")]
    [InlineData(
        Omega + "override = [{ where = { omega = 0.1 }, set = { h2 = 0.3 } }, "
            + "{ where = { omega = [0.1, 0.2] }, set = { h2 = 0 } }]",
        "", "c.toml:2:53: h2 has no effect")]
    [InlineData(
        Omega + "parameters.h2 = 1\nexclude.where.omega = 0.1\noverride = { where = { omega = 0.1 }, set = { h2 = 0 } }", "",
        "The override selects no cell")]
    [InlineData(Omega + "exclude.when = 'omega > 1'", "", "The exclusion with when = \"omega > 1\" selects no cell")]
    [InlineData(
        Runs + "exclude.where = { omega = 0.1, h2 = 0.2 }", "omega,h2\n0.1,0.1\n0.2,0.2", "The exclusion selects no cell")]
    [InlineData(
        "[factors]\nmodel = ['evo', 'evoHOI']\nkappa = { from = 1, to = 9, count = 9000 }", "",
        "kappa has no effect in some cells")]
    [InlineData("paired = false\n[factors]\nmodel = ['evo', 'evoHOI']\nkappa = [1, 2]", "", "kappa has no effect in some cells")]
    [InlineData(Runs, "model,kappa\nevoHOI,1\nevo,2\nhier,3", "t.csv:3: kappa has no effect in this row")]
    [InlineData("parameters.sigma = 0\nfactors.h2 = [0.1, 0.2]", "", "h2 has no effect, since no species has trait variation")]
    [InlineData("[parameters]\nh2 = 0\nevolution_cutoff = 0.1", "", "evolution_cutoff has no effect, since no species evolves")]
    [InlineData("[parameters]\nhoi = 'hierarchical'\nkappa = 0\nz0 = 1", "", "z0 has no effect, since kappa is 0")]
    [InlineData(
        "[parameters]\ngrowth = { formula = '1 - z^2' }\nmean = 0\ncentre = 1", "", "centre has no effect, since the means are")]
    [InlineData("model = 'essential'\nparameters.map = 'linear'", "", "map has no effect, since neither consumer")]
    [InlineData("model = 'twoSpecies'\nseed = 2", "", "c.toml:2:1: seed has no effect")]
    [InlineData("draw_by = 'name'\n[parameters]\nmean = 0\nsigma = 0", "", "draw_by has no effect, since nothing is drawn")]
    [InlineData("factors.case = { a = {}, b = { omega = 0.1 } }", "", "The cells (case = a), (case = b) are copies of one run")]
    [InlineData(
        Species + "parameters.sigma = 0.1", "variance\n0.01", "sigma has no effect, since t.csv gives it, or variance, for")]
    [InlineData(Species, "sigma,variance\n0.1,0.5", "The column variance is ignored where sigma has a value")]
    [InlineData(Species, "sigma,h2\n0,0.5", "The column h2 has no effect")]
    [InlineData(Species + "factors.model = ['evo', 'twoAxes']", "mean,mean2\n0,0", "evo does not use mean2")]
    [InlineData(Species + "factors.model = ['evo', 'twoSpecies']", "mean\n0", "twoSpecies has no species")]
    [InlineData(Species + Omega, "species,mean,sigma\na,0,\nb,0,", "sigma is empty for 'a', so it is drawn at random from {")]
    [InlineData(
        Species, "mean,density\n0,\n0,\n0,2", "takes the default, 1. Fill it in, or remove the row. It is empty in 2 places.")]
    [InlineData(Runs, "omega,sigma\n0.1,0.1\n0.2,", "t.csv:3: sigma is empty, so it is drawn")]
    [InlineData(Runs, "site,omega\nNA,0.1", "The label site is empty here. NA is taken for an empty cell")]
    [InlineData(
        "parameters.mean = { uniform = [30, 60] }", "", "mean is drawn from 30 to 60, and so can lie outside the viable range")]
    [InlineData("parameters = { mean = 0.2, centre = 45 }", "", "outside the viable range, 44.5 to 45.5")]
    [InlineData("model = 'hier'\nparameters.mean = -1", "", "outside the viable range, which begins at centre = 0")]
    [InlineData("model = 'twoAxes'\nparameters.mean2 = 20", "", "set centre2 = 20,")]
    [InlineData("model = 'finiteLoci'\nparameters = { mean = 2, theta = 5 }", "", "beyond the genotypes")]
    [InlineData("parameters.density = { log_uniform = [1e-9, 1] }", "", "Species 1 can start below floor")]
    [InlineData(Species, "species,density\na,1\nb,1e-9", "t.csv:3: Species b starts at 1e-9, below floor")]
    [InlineData("model = 'finiteLoci'\nparameters = { density = 1e-9, background = 0 }", "", "Species 1 starts at 1e-9")]
    [InlineData("model = 'essentialDynamics'\nparameters.N1_start = 1e-13", "", "The invader starts at 1e-13")]
    [InlineData(
        "constants.centre = 0.1\nparameters.growth = { formula = '1 - (z - centre)^2' }", "", "centre is a constant here")]
    [InlineData(BirdTable + "parameters.floor = 1e-3", "birds,N\na,1\nb,1e-4", "N[b] starts at 0.0001, below floor")]
    [InlineData(Birds + "parameters = { birds = 2, floor = 1e-3, N = { file = 't.csv' } }", "1\n1e-4", "N[2] starts at 0.0001")]
    [InlineData(BirdTable + "factors.base = [1, 2]", "birds,s\na,1", "base has no effect, since it only enters the default of s")]
    [InlineData(
        BirdTable + "parameters.u = { normal = [0, 1] }", "birds,u\na,1\nb,", "t.csv:3: u is empty for 'b', so it is drawn")]
    [InlineData(BirdTable, "birds,u,s\na,1,", "s is empty for 'a', so it takes the default.")]
    public void It_is_told_once(string toml, string table, string expected) =>
        Assert.Contains(expected, Assert.Single(_field.Notes(toml, table), note => !note.Contains("Carried to the results")));

    [Theory]
    [InlineData("parameters.kappa = 5\nfactors.model = ['evo', 'evoHOI']", "")]
    [InlineData("parameters.h2 = 0.3\nfactors.case = { a = { h2 = 0 }, b = {} }", "")]
    [InlineData("parameters = { sigma = 0, h2 = 0 }", "")]
    [InlineData("seed = 2\nparameters = { sigma = 0, mean = { spaced = [-0.5, 0.5] } }", "")]
    [InlineData("parameters = { species = 2, density = [0, 1] }", "")]
    [InlineData("parameters = { mean = 0.4, centre = 0.3, theta = 0.1 }", "")]
    [InlineData(Runs + "parameters.omega = 0.3", "model,omega,kappa\nevo,,\nevoHOI,0.2,5")]
    [InlineData(Runs, "omega,replicate\n0.1,1\n0.1,2")]
    [InlineData(Species, "run,species,mean,sigma,h2\np,a,0,0.1,0\np,b,0.1,0.1,0\nq,b,0.1,0.1,0")]
    [InlineData(Species, "sigma,variance\n0.1,\n,0.01")]
    [InlineData("draw_by = 'name'\n" + BirdTable + "factors.base = [1, 2]", "birds,u\na,1")]
    public void What_is_sound_gets_no_note(string toml, string table) => Assert.Empty(_field.Notes(toml, table));

    [Fact]
    public void The_main_campaign_gets_none() => Assert.Empty(CampaignFile.Load("hoi-diversity").Notes);
}
