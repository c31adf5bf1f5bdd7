namespace EcoSweep.Ecology.Tests.Models.Equations;

/// <summary>Two built-in models, written as model files.</summary>
public class BuiltInTwinTests
{
    [Theory]
    [InlineData("evo")]
    [InlineData("hier")]
    public void A_model_file_ends_as_the_built_in_model_does_on_the_published_starts(string name)
    {
        var twin = Model.FromEquations(File.ReadAllText(Repository.File($"tests/Support/models/{name}.model")));
        var starts = Row.Published("start").ToLookup(row => row.Text("run"));
        var runs = Row.Published("runs").Where(run => run.Text("model") == name).ToList();
        Assert.Equal(90, runs.Count);
        foreach (var run in runs)
        {
            var rows = starts[run.Text("run")].ToList();
            var columns = new[] { "density", "mean", "sigma", "h2" }
                .ToDictionary(column => column, IReadOnlyList<double> (column) => rows.ConvertAll(row => row[column]));
            var table = new SpeciesTable(rows.ConvertAll(row => row.Text("species")), columns);

            var (expected, actual) = (Run(Model.Named(name)), Run(twin));

            Assert.Equal(expected.Status, actual.Status);
            Assert.Equal(expected.Survivors.Select(each => each.Name), actual.Survivors.Select(each => each.Name));
            Assert.Equal(Values(expected), Values(actual), (a, b) => Math.Abs(a - b) < 1e-6);

            Outcome Run(Model model) => new Scenario(model) { Species = table }
                .With("omega", run["omega"]).With("floor", 1e-7).With("survival_threshold", 1e-5).With("end_time", 1e14)
                .Run(cancellation: TestContext.Current.CancellationToken);
        }
    }

    [Theory]
    [InlineData("evo")]
    [InlineData("hier")]
    [InlineData("twoAxes")]
    [InlineData("finiteLoci")]
    [InlineData("essentialDynamics")]
    public void A_built_in_model_records_what_a_run_that_ends_there_reports(string name)
    {
        var scenario = new Scenario(Model.Named(name)).With("rtol", 1e-9);
        scenario = name == "essentialDynamics" ? scenario : scenario.With("species", 4);

        var recorded = scenario.With("record_times", Written.List(0, 7)).With("end_time", 300)
            .Run(cancellation: TestContext.Current.CancellationToken);

        var stopped = scenario.With("end_time", 7).Run(cancellation: TestContext.Current.CancellationToken);
        Assert.Empty(stopped.States);
        Assert.NotEmpty(stopped.Survivors);
        Assert.Equal([0, 7, recorded.Time], recorded.States.Select(state => state.Time).Distinct());
        foreach (var (survivor, column) in stopped.Survivors.SelectMany(each => each.Values, (each, column) => (each, column)))
        {
            var state = recorded.States.Single(each => each.Time == 7 && each.Variable == column.Key);
            Assert.Equal(column.Value, state.Values[state.Members[0].ToList().IndexOf(survivor.Name)], 1e-7);
        }
    }

    private static IEnumerable<double> Values(Outcome outcome) =>
        outcome.Survivors.SelectMany(survivor => new[] { survivor.Values["density"], survivor.Values["mean"] });
}
