using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Models.Equations;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.Statistics;

namespace EcoSweep.Ecology.Tests.Support;

/// <summary>Short ways to run models from their equations. A semicolon stands for a line break.</summary>
internal static class Written
{
    public static Scenario Scenario(string text, params (string Name, Value Value)[] values) =>
        values.Aggregate(
            new Scenario(Model.FromEquations(text.Replace("; ", "\n"), "m.model")),
            (scenario, given) => scenario.With(given.Name, given.Value));

    public static Outcome Run(string text, params (string Name, Value Value)[] values) =>
        Scenario(text, values).Run(cancellation: TestContext.Current.CancellationToken);

    public static Outcome[] Replicates(int count, string text, params (string Name, Value Value)[] values)
    {
        var scenario = Scenario(text, values);
        return [.. Enumerable.Range(1, count).Select(
            replicate => scenario.Run(replicate, TestContext.Current.CancellationToken))];
    }

    /// <summary>Holds the mean of a measure to four standard errors.</summary>
    public static void AssertMean(this Outcome[] outcomes, string measure, double expected)
    {
        var (mean, sd) = outcomes.Select(outcome => outcome.Measures[measure]).MeanStandardDeviation();
        Assert.Equal(expected, mean, 4 * sd / Math.Sqrt(outcomes.Length));
    }

    public static Value List(params double[] amounts) => new Value.List([.. amounts]);

    /// <summary>A variable's entries at a time, or at the end.</summary>
    public static double[] State(this Outcome outcome, string variable, double? time = null) =>
        [.. outcome.States.Single(state => state.Variable == variable && state.Time == (time ?? outcome.Time)).Values];

    /// <summary>The equations as the stepper sees them, and their starting state.</summary>
    public static (EquationDynamics Dynamics, Block State) Begin(Workspace workspace, Scenario scenario)
    {
        var shared = SharedModel.Of(ModelChecker.Check(((EquationModel)scenario.Model).Text, ""), "");
        var members = new Membership(shared.Compiled, scenario);
        var memory = new RunMemory(workspace, shared.For(members), members, new(scenario, 1, members));
        new InputFiller(memory).Fill(new([], most: null), CancellationToken.None);
        var dynamics = new RateDynamics(workspace, memory, SolverSettings.From(scenario), shared.Compiled.UsesTime);
        var state = workspace.Block(dynamics.Capacity);
        dynamics.Introduce(memory.StartValues(dynamics.Unknowns.Layout.SlotCount), state);
        return (dynamics, state);
    }
}
