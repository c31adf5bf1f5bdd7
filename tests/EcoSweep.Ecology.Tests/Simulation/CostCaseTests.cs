using EcoSweep.Ecology.Simulation;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Tests.Simulation;

/// <summary>Model files that once took too much. Steps, work and allocated bytes are counted, and nothing is timed.</summary>
public class CostCaseTests
{
    private const long Megabyte = 1 << 20;

    [Fact]
    public void Recording_takes_no_steps()
    {
        var times = Enumerable.Range(0, 300_001).Select(at => at / 1000.0).ToArray();

        var outcome = Case("records-use-steps", ("end_time", 300), ("record_times", Written.List(times))).Solve();

        Assert.Equal(RunStatus.EndTime, outcome.Status);
        Assert.InRange(outcome.Steps, 1, 30);
        Assert.Equal(times, outcome.States.Select(state => state.Time));
        Assert.All(outcome.States, state => Assert.Equal(1, state.Values[0] * (1 + (99 * Math.Exp(-0.01 * state.Time))), 1e-4));
    }

    [Fact]
    [Trait("Group", "Slow")]
    public void Time_in_a_matrix_costs_what_a_clock_does()
    {
        var withClock = TextOf("time-in-a-matrix").Replace("* t\n", "* clock\nvariable clock = 0\ndclock/dt = 1\n");
        (string, Value)[] values =
            [("sp", 1000), ("end_time", 100), ("day", new Value.Uniform(100, 200)), ("shift", new Value.Uniform(-0.3, 0))];

        var (byTime, bytes) = Allocating(Case("time-in-a-matrix", values));
        var byClock = Written.Run(withClock, values);

        Assert.InRange(bytes, 1, 50 * Megabyte);
        Assert.InRange(byTime.Steps, 1, 1.5 * byClock.Steps);
        AssertClose(byClock.State("N"), byTime.State("N"), 1e-4);
    }

    [Fact]
    public void Time_in_a_sum_of_a_hundred_million_terms_takes_little_memory()
    {
        var (outcome, bytes) = Allocating(Case("time-in-a-sum", ("s", 10_000), ("end_time", 1)));

        // The mean of |sin a - x| over a whole turn and over x from 0 to 1 is 3/4, so the stress is all but 1/4.
        var growth = 0.75;
        Assert.InRange(bytes, 1, 50 * Megabyte);
        Assert.Equal(growth / (1 - ((1 - growth) * Math.Exp(-growth))), outcome.State("N")[0], 1e-3);
        Assert.Contains("too many switches", outcome.Message);
    }

    [Fact]
    [Trait("Group", "Slow")]
    public void Tests_for_a_steady_state_do_not_run_away_where_stiffness_keeps_the_steps_short()
    {
        var (loose, looseWork) = Brusselator(rtol: 1e-5);
        var (tight, tightWork) = Brusselator(rtol: 1e-8);

        // The steps are as many at either tolerance, and the tests may add a few percent.
        Assert.InRange(looseWork / tightWork, 0, 1.05);
        AssertClose([0.99491970, 3.02138458], [tight[0], tight[503]], 1e-7);
        AssertClose(tight, loose, 1e-3);
    }

    private static (double[] Values, double Work) Brusselator(double rtol)
    {
        using var workspace = new Workspace();
        var scenario = Case("rest-tests-run-away", ("cells", 500), ("end_time", 10), ("rtol", rtol));
        var (dynamics, state) = Written.Begin(workspace, scenario);
        var simulator = new Simulator(workspace, dynamics, TestContext.Current.CancellationToken);

        var ending = simulator.RunAsync(dynamics.Unknowns.Save(time: 0, state), [], companions: null).Completed();

        Assert.Equal(RunStatus.EndTime, ending.Status);
        var slots = dynamics.Unknowns.Layout.Quantities.SelectMany(quantity => quantity.Slots);
        return ([.. slots.Select(slot => ending.Values[slot])], simulator.Effort.Work + simulator.Effort.WorkOfTests);
    }

    private static (Outcome Outcome, long Bytes) Allocating(Scenario scenario)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        var outcome = scenario.Solve();
        return (outcome, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private static string TextOf(string name) => File.ReadAllText(Repository.Case($"{name}/m.model"));

    private static Scenario Case(string name, params (string, Value)[] values) => Written.Scenario(TextOf(name), values);
}
