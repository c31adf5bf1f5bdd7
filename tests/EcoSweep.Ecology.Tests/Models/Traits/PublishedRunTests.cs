namespace EcoSweep.Ecology.Tests.Models.Traits;

/// <summary>The starts that Baruah, Barabás and John published, with default settings.</summary>
public class PublishedRunTests
{
    [Fact]
    public void At_least_98_percent_of_the_settled_runs_end_as_an_accurate_solver_ends_them()
    {
        var scenarios = Starts("runs", "start");
        var finals = Row.Published("expected-final").ToLookup(row => row.Text("run"));
        var settled = Row.Published("expected-runs").Where(row => row.Text("outcome") == "settled").ToArray();

        var missed = settled
            .Where(row => !Matches(scenarios[row.Text("run")].Solve(), row, [.. finals[row.Text("run")]]))
            .ToArray();

        TestContext.Current.TestOutputHelper.WriteLine($"{settled.Length - missed.Length} of {settled.Length} match");
        Assert.True(missed.Length <= 0.02 * settled.Length, $"Missed: {string.Join("; ", missed.AsEnumerable())}");
    }

    [Theory]
    [InlineData("8")]
    [InlineData("24")]
    [InlineData("44")]
    [InlineData("60")]
    public void The_known_cycles_are_found(string run)
    {
        var scenario = Starts("runs", "start")[run];

        var (usual, accurate) = (scenario.Solve(), scenario.With("rtol", 1e-8).Solve());

        Assert.Equal((RunStatus.Cycle, 3), (usual.Status, usual.Survivors.Count));
        Assert.Equal(1, usual.Measures["period"] / accurate.Measures["period"], 1e-3);
        AssertSameEnd(accurate, usual, 1e-4);
    }

    [Fact]
    public void At_least_60_of_the_62_widening_runs_have_the_published_diversity()
    {
        var finals = Row.Published("widening-published-final").ToLookup(row => row.Text("run"), row => row["density"]);
        static double Diversity(double[] densities) => Math.Pow(densities.Sum(), 2) / densities.Sum(density => density * density);

        var missed = Starts("widening-runs", "widening-start")
            .Where(run =>
                Math.Abs(run.Value.With("kernel", "none").Solve().Measures["diversity"] - Diversity([.. finals[run.Key]])) > 1e-3)
            .Select(run => run.Key)
            .ToArray();

        TestContext.Current.TestOutputHelper.WriteLine($"Widening runs that differ: {string.Join(", ", missed)}");
        Assert.Equal(62, finals.Count);
        Assert.InRange(missed.Length, 0, 2);
    }

    private static bool Matches(Outcome outcome, Row expected, Row[] survivors) =>
        outcome.Status == RunStatus.Equilibrium
        && outcome.Survivors.Select(survivor => survivor.Name).SequenceEqual(survivors.Select(row => row.Text("species")))
        && outcome
            .Survivors.Zip(survivors)
            .All(pair =>
                Math.Abs(pair.First.Values["density"] - pair.Second["density"]) <= 1e-4
                && Math.Abs(pair.First.Values["mean"] - pair.Second["mean"]) <= 1e-4)
        && Math.Abs((outcome.Measures["diversity"] / expected["diversity"]) - 1) <= 1e-4
        && Math.Abs((outcome.Measures["robustness"] / expected["robustness"]) - 1) <= 1e-3;

    private static Dictionary<string, Scenario> Starts(string runs, string starts)
    {
        var species = Row.Published(starts).ToLookup(row => row.Text("run"));
        string[] columns = ["density", "mean", "sigma", "h2"];
        return Row.Published(runs)
            .ToDictionary(
                run => run.Text("run"),
                run =>
                    Of(run.Text("model")).WithColumns(run, "omega", "kappa", "hoi_width", "z0") with
                    {
                        Species = new(
                            [.. species[run.Text("run")].Select(row => row.Text("species"))],
                            columns.ToDictionary(
                                column => column,
                                IReadOnlyList<double> (column) => [.. species[run.Text("run")].Select(row => row[column])])),
                    });
    }
}
