using static EcoSweep.Reports.Tests.RealCampaign;

namespace EcoSweep.Reports.Tests.Cases;

/// <summary>Campaigns of model files that start where an earlier one ended.</summary>
public sealed class GoingOnTests : IDisposable
{
    private const string Web = """
        set species: i, j
        set patches: k
        parameter harvest = 0
        parameter growth[i] ~ normal(0.5, 1)
        parameter A[i, j] ~ uniform(0, 0.4)
        require sum(i, growth[i] < 0) == 2
        density N[i, k] = 0.1 * k
        variable stock = 1
        dN[i, k]/dt = N[i, k] * (growth[i] - harvest - N[i, k] - sum(j, A[i, j] * N[j, k]))
        dstock/dt = -stock / 9
        measure weighted = sum(i, k, i * k * N[i, k]) + stock
        measure members = count(species)
        """;

    private const string From = "[tables]\nstates = 'results/first/states.csv'";

    private readonly RealCampaign _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    public void Two_halves_make_the_whole_with_every_member_and_draw()
    {
        _here.Files.Write("m.model", Web);
        var whole = Run("whole", Campaign(end: 8));
        Run("first", Campaign(end: 3));

        var second = Run("second", Campaign(end: 5) + From);

        Assert.Equal(Column(whole, "weighted"), Column(second, "weighted"), (one, other) => Math.Abs(one - other) < 1e-7);
        Assert.Equal(Column(whole, "members"), Column(second, "members"));
        Assert.Equal(Column(whole, "tries"), Column(second, "tries"));
        Assert.Contains(Column(whole, "tries"), tries => tries > 1);
        Assert.Empty(_here.Notes());
    }

    [Fact]
    public void The_extinct_stay_members_and_a_new_factor_repeats_each_end()
    {
        _here.Files.Write("m.model", Web);
        var first = Run("first", Campaign(end: 5000).Replace("rtol", "floor = 1e-9\nrtol"));

        var second = Run("second", Campaign(end: 1) + "harvest = [0, 50]\n" + From);

        var unharvested = second.FindAll(run => run["harvest"] == "0");
        Assert.Equal(Column(first, "weighted"), Column(unharvested, "weighted"), (one, other) => Math.Abs(one - other) < 1e-6);
        Assert.Equal(first.Select(run => run["species"]), unharvested.Select(run => run["members"]));
        Assert.Equal(2 * first.Count, second.Count);
    }

    [Fact]
    public void Named_webs_from_files_go_on_each_from_its_own_end()
    {
        _here.Files.Write("m.model", "set sp: i, j\nparameter A[i, j] = 0\ndensity N[i] = 1\n"
            + "dN[i]/dt = -N[i] * sum(j, A[i, j])\nmeasure total = sum(i, N[i])");
        _here.Files.Write("webs/a.csv", "i,j,A\nx,y,1\n");
        _here.Files.Write("webs/b.csv", "i,j,A\n7,3,2\n3,1,3\n");
        const string Files = "[parameters]\nend_time = 1\n[factors]\nA = { files = 'webs/*.csv' }\n";
        Run("first", Files);

        var second = Run("second", Files + From);

        Assert.Equal(
            [1 + Math.Exp(-2), 1 + Math.Exp(-4) + Math.Exp(-6)],
            Column(second, "total"),
            (one, other) => Math.Abs(one - other) < 1e-6);
    }

    [Fact]
    public void A_branch_is_chosen_by_its_stage()
    {
        const string Decay = "variable x = 1\ndx/dt = 0\nmeasure m = x\n";
        _here.Files.Write("m.model", Decay + "stage early for 1: x -> 2\nstage late for 1: x -> 3");
        Run("first", "");
        _here.Files.Write("m.model", Decay);

        Write("second", From);
        Assert.Contains("stage = \"late\" }. The choices are: early, late.", _here.Mistake());
        Assert.Equal(
            [2], Column(Run("second", "[tables]\nstates = { file = 'results/first/states.csv', stage = 'early' }"), "m"));
    }

    [Fact]
    public void Whatever_would_change_the_draws_or_shrink_a_set_is_told()
    {
        _here.Files.Write("m.model", Web);
        Run("first", Campaign(end: 1));

        Write("second", Campaign(end: 1).Replace("replicates = 3", "replicates = 4") + From);
        Assert.Contains("The earlier campaign has no replicate 4 of species = 4", _here.Mistake());
        Write("second", "[parameters]\npatches = 2\n" + From);
        Assert.Contains("has 2 runs for replicate 1, which differ in species", _here.Mistake());
        Write("second", "[parameters]\npatches = 2\n[tables]\nspecies = 'results/first/species.csv'");
        Assert.Contains("states = \".../states.csv\"", _here.Mistake());
    }

    private static string Campaign(int end) =>
        $"replicates = 3\n[parameters]\npatches = 2\nrtol = 1e-10\nend_time = {end}\n[factors]\nspecies = [4, 6]\n";

    private static double[] Column(List<Dictionary<string, string>> runs, string name) =>
        [.. runs.Select(run => Number(run[name]))];

    private void Write(string name, string toml) => _here.Files.Write("c.toml", $"name = '{name}'\nmodel = 'm.model'\n{toml}");

    private List<Dictionary<string, string>> Run(string name, string toml)
    {
        Write(name, toml);
        return _here.Table("runs");
    }
}
