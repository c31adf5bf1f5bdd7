using EcoSweep.Ecology.Inspecting;

namespace EcoSweep.Ecology.Tests;

/// <summary>What every model must do.</summary>
public class ModelTests
{
    public static TheoryData<string> Names => [.. Model.All.Select(model => model.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Its_declarations_are_consistent(string name)
    {
        var model = Model.Named(name);

        Assert.Distinct(
            model.Parameters.Select(parameter => parameter.Name).Concat(model.Measures.Select(column => column.Name)),
            StringComparer.OrdinalIgnoreCase);
        Assert.All(
            model.Parameters.Where(parameter => parameter.Default is not null),
            parameter => Assert.Null(ScenarioCheck.Check(parameter, parameter.Default)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void It_reports_declared_columns_only_and_inspecting_replays_it_exactly(string name)
    {
        var scenario = Model.Named(name).FindParameter("species") is null ? Of(name) : Of(name, ("species", 10));

        var (outcome, inspection) = (scenario.Solve(2), scenario.Inspect(2, TestContext.Current.CancellationToken));

        Assert.NotEqual(RunStatus.Failed, outcome.Status);
        Assert.Subset(scenario.Model.Measures.Select(column => column.Name).ToHashSet(), outcome.Measures.Keys.ToHashSet());
        Assert.Equal(
            (outcome.Status, outcome.Time, outcome.Steps),
            (inspection.Outcome.Status, inspection.Outcome.Time, inspection.Outcome.Steps));
        Assert.Equal(outcome.Measures, inspection.Outcome.Measures);
        Assert.NotEmpty(inspection.Pictures);
        Assert.Distinct(inspection.Pictures.Select(picture => picture.Name));
        Assert.All(
            inspection.Pictures.OfType<CurvePicture>(),
            picture => Assert.Contains(picture.Curves, curve => curve.Y.Any(double.IsFinite)));
    }

    [Theory]
    [InlineData("evo", "omgea", 0.1, "no parameter 'omgea'")]
    [InlineData("evo", "omega", 0, "from 1e-9 to 1000000, not 0")]
    [InlineData("evo", "h2", double.NaN, "not NaN")]
    [InlineData("evo", "species", 2.5, "a whole number")]
    [InlineData("evo", "species", 2001, "from 1 to 2000")]
    [InlineData("intraHOI", "species", 201, "at most 200 species")]
    [InlineData("essential", "u1", 1, "above 0 and below 1")]
    public void A_bad_value_is_refused_with_its_range(string model, string parameter, double value, string message)
    {
        var scenario = Of(model, (parameter, value));

        Assert.Contains(message, Assert.Single(scenario.Check()).Message);
        Assert.Throws<InvalidOperationException>(() => scenario.Solve());
    }

    [Fact]
    public void Values_that_contradict_each_other_are_refused()
    {
        Assert.Contains("{ uniform = [0, 1] }", Assert.Single(Of("evo").With("h2", List(0, 1)).Check()).Message);
        Assert.Equal("variance", Assert.Single(Of("evo", ("sigma", 0.1), ("variance", 0.01)).Check()).Parameter);
        Assert.Equal(["hoi_width", "hoi"], Of("evo", ("hoi", "gaussian")).Check().Select(problem => problem.Parameter));
        Assert.Equal("reading", Assert.Single(Of("densityHOI", ("reading", "literal"), ("sigma", 0)).Check()).Parameter);
    }

    [Fact]
    public void Defaults_and_unused_values_are_no_part_of_a_run() =>
        Assert.Equal(["h2"], Of("evo", ("omega", 0.1), ("kappa", 3), ("h2", 0)).Canonical().Values.Keys);
}
