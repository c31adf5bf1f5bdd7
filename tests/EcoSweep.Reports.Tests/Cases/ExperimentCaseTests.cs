using static EcoSweep.Reports.Tests.RealCampaign;

namespace EcoSweep.Reports.Tests.Cases;

/// <summary>Experiments whose expected values come from SciPy or algebra, each with its own tolerance.</summary>
public sealed class ExperimentCaseTests : IDisposable
{
    private readonly RealCampaign _here = new();

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("dilution")]
    [InlineData("harvest")]
    public void A_case_runs_as_it_is_within_its_tolerances(string name)
    {
        _here.Files.CopyFrom(Repository.File("tests/Support/experiments"));

        var run = Assert.Single(_here.Table("runs", $"{name}/c.toml"));

        var states = Read(Directory.GetFiles(_here.Files.Root, "states.csv", SearchOption.AllDirectories).Single());
        var expected = Read(_here.Files[$"{name}/expected.csv"]);
        Assert.NotEmpty(expected);
        Assert.All(expected, row => Assert.Equal(Number(row["value"]), Number(ValueFor(row)), Number(row["tolerance"])));

        string ValueFor(Dictionary<string, string> row) => row["member"] == ""
            ? run[row["name"]]
            : states.FindAll(state => state["variable"] == row["name"])[(int)Number(row["member"]) - 1]["value"];
    }
}
