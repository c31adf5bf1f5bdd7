namespace EcoSweep.Ecology.Tests.Models.Equations;

/// <summary>A state that starts at 0 has no size, and so says nothing of how long its first step may be.</summary>
public class StartAtZeroTests
{
    private static readonly (string Rates, Func<double, double> Solution)[] Families =
    [
        ("dx/dt = k * (on - x)", time => 1 - Math.Exp(-time)),
        ("dx/dt = k * (on - x^2)", Math.Tanh),
        ("variable y = 0; dy/dt = k * (on - y); dx/dt = k * (y - x)", time => 1 - (Math.Exp(-time) * (1 + time))),
        ("variable v = 0; dx/dt = k * v; dv/dt = k * (on - x - 2 * v)", time => 1 - (Math.Exp(-time) * (1 + time))),
        ("variable y = 0; dy/dt = k * (on - y); dx/dt = k * (7 * y^6 * (on - y))", time => Math.Pow(1 - Math.Exp(-time), 7)),
    ];

    public static TheoryData<string, string> Starts => new MatrixTheoryData<string, string>(
        ["variable", "density"],
        ["on = 1", "variable on = 0; stage a: on -> 1", "variable on = 0; at 5 / k: on -> 1", "on = t > 5 / k"]);

    [Theory]
    [MemberData(nameof(Starts))]
    public void It_follows_its_solution_at_any_speed_alone_or_beside_a_far_slower_one(string kind, string start)
    {
        var delay = start.Contains("5 / k") ? 5 : 0;
        foreach (var (rates, solution) in Families)
        {
            for (var power = -6; power <= 9; power += 3)
            {
                foreach (var slow in new[] { "", "; density slow = 1; dslow/dt = 1e-9 * k * slow * (2 - slow)" })
                {
                    var (speed, text) = (Math.Pow(10, power), $"parameter k; {kind} x = 0; {start}; {rates}{slow}");
                    double[] times = [(delay + 1) / speed, (delay + 3) / speed];

                    var outcome = Written.Run(
                        text, ("k", speed), ("end_time", Math.Min(1e10, 1e15 / speed)), ("record_times", List(times)));

                    double[] found = [.. times.Select(time => outcome.State("x", time)[0]), outcome.State("x")[0]];
                    double[] expected = [solution(1), solution(3), 1];
                    Assert.True(
                        found.Zip(expected).All(pair => Math.Abs(pair.First - pair.Second) < 2e-4),
                        $"{text} with k = {speed}: {string.Join(", ", found)}");
                }
            }
        }
    }
}
