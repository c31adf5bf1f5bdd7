using EcoSweep.Ecology.Models.Traits;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Tests.Support;

internal static class Scenarios
{
    public static Scenario Of(string model, params (string Name, Value Value)[] values) =>
        new Scenario(Model.Named(model)).With(values);

    /// <summary>A list also sets the number of species.</summary>
    public static Scenario With(this Scenario scenario, params (string Name, Value Value)[] values) =>
        values.Aggregate(
            scenario,
            (result, pair) =>
                (pair.Value is Value.List list ? result.With("species", list.Amounts.Length) : result)
                    .With(pair.Name, pair.Value));

    /// <summary>Sets the parameters that a reference row has under their own names, where it is not empty.</summary>
    public static Scenario WithColumns(this Scenario scenario, Row row, params string[] names) =>
        scenario.With([.. names.Where(name => !double.IsNaN(row[name])).Select(name => (name, (Value)row[name]))]);

    public static Value List(params IEnumerable<double> amounts) => new Value.List([.. amounts]);

    public static Value Formula(string text) => new Value.Formula(text);

    public static Outcome Solve(this Scenario scenario, int replicate = 1) =>
        scenario.Run(replicate, TestContext.Current.CancellationToken);

    public static double[] Column(this Outcome outcome, string name) =>
        [.. outcome.Survivors.Select(survivor => survivor.Values[name])];

    public static TraitRun Begin(this Scenario scenario, Workspace workspace, int replicate = 1)
    {
        Assert.Empty(scenario.Check());
        return ((TraitModel)scenario.Model).Start(workspace, scenario, replicate);
    }

    /// <summary>Growth, selection and their derivatives among the starting species, in their given order.</summary>
    public static FitnessField AtStart(this Scenario scenario, Workspace workspace)
    {
        var run = scenario.Begin(workspace);
        return run.Evaluate(workspace, run.Start);
    }

    public static void AssertSameEnd(Outcome expected, Outcome actual, double tolerance)
    {
        Assert.Equal(expected.Status, actual.Status);
        Assert.Equal(expected.Survivors.Select(survivor => survivor.Name), actual.Survivors.Select(survivor => survivor.Name));
        AssertClose(expected.Column("density"), actual.Column("density"), tolerance);
        AssertClose(expected.Column("mean"), actual.Column("mean"), tolerance);
    }

    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance) =>
        Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) <= tolerance);
}
