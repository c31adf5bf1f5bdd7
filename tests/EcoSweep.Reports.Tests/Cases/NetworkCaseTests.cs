using static EcoSweep.Reports.Tests.RealCampaign;

namespace EcoSweep.Reports.Tests.Cases;

/// <summary>The small networks and pasted equations in tests/Support/cases, each of which was once misread or refused.</summary>
public sealed class NetworkCaseTests : IDisposable
{
    private readonly RealCampaign _here = new();

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("edge-list-as-matrix", "n_plants n_animals total", 3.0, 2.0, 18.0)]
    [InlineData("edge-list-id-column", "members total", 3.0, 3.0)]
    [InlineData("edge-list-refused", "members total", 4.0, 4.0)]
    [InlineData("member-table-refused", "members", 3.0)]
    [InlineData("member-named-as-parameter", "members total", 2.0, 2.8)]
    [InlineData("pasted-maths", "n", 1.0)]
    [InlineData("form-feed", "n", 1.0)]
    public void A_case_has_its_measures(string name, string measures, params double[] values)
    {
        Open(name);

        var run = Assert.Single(_here.Table("runs"));

        Assert.Equal(values, measures.Split(' ').Select(measure => Math.Round(Number(run[measure]), 9)));
    }

    [Fact]
    public void Names_that_count_are_matched_as_names()
    {
        Open("counting-names");

        var states = _here.Table("states").ToLookup(row => row["variable"]);

        Assert.Equal(["3=300", "1=100", "2=200"], states["k"].Select(row => $"{row["plots"]}={row["value"]}"));
        Assert.Equal(9, states["d"].Count(row => row["value"] == row["plots"] + row["plots_2"]));
    }

    [Fact]
    public void Numbers_in_a_header_name_the_sites()
    {
        Open("numbered-header");

        var starts = _here.Table("states").Where(row => row["variable"] == "n0");

        Assert.Equal(
            ["perch 101 1", "perch 102 2", "perch 205 3", "roach 101 4", "roach 102 5", "roach 205 6"],
            starts.Select(row => $"{row["species"]} {row["sites"]} {Math.Round(Number(row["value"]), 9)}"));
    }

    [Fact]
    public void Species_of_two_genera_that_share_an_epithet_stay_apart()
    {
        Open("epithet-pooled");

        Assert.Equal([460, 10, 18], _here.Table("species").Select(row => Number(row["mean"])));
        Assert.Contains("'canadensis' stands beside both Falcipennis and Sitta", _here.Notes());
    }

    [Fact]
    public void A_reach_outside_a_set_is_refused_through_helpers_and_conditions()
    {
        Open("reach-unchecked");

        Assert.Contains("m.model:4:25: N is asked for member 0 of age", _here.Mistake());
    }

    [Fact]
    public void A_cell_of_the_runs_table_may_hold_a_range()
    {
        Open("range-in-runs-table");

        Assert.Equal(["0", "1", "2", "3", "4", "5"], _here.Table("states").Select(row => row["time"]).Take(6));
    }

    [Fact]
    public void A_column_of_the_runs_table_names_a_file_for_each_run()
    {
        Open("edge-list-refused");
        _here.Files.Write("b.csv", ",x,y\nx,0,2\ny,3,0");
        _here.Files.Write("runs.csv", "run,links\nlist,a.csv\nmatrix,b.csv");
        _here.Files.Write("c.toml", "model = 'm.model'\n[tables]\nruns = 'runs.csv'");

        Assert.Equal(
            ["list 4 4", "matrix 2 5"], _here.Table("runs").Select(run => $"{run["run"]} {run["members"]} {run["total"]}"));
    }

    private void Open(string name) => _here.Files.CopyFrom(Repository.Case(name));
}
