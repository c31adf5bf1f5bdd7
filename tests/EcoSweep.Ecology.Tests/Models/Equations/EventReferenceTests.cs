namespace EcoSweep.Ecology.Tests.Models.Equations;

/// <summary>Drawn communities with all kinds of event, against a loop of small Runge-Kutta steps that shares no code.</summary>
public class EventReferenceTests
{
    private const int Species = 3;
    private const double EndTime = 30, Step = 1.0 / 512;

    private const string Text = "set s: i, j; parameter r[i]; parameter arrival[i]; parameter limit; parameter day; "
        + "parameter unit; density N[i] = 0; resource R = unit; variable caught = 0; "
        + "dN[i]/dt = N[i] * (r[i] * R / (unit + R) - 0.1); dR/dt = -sum(i, r[i] * N[i]) * R / (unit + R); "
        + "at arrival[i]: N[i] -> N[i] + 0.05 * unit; every day from 2: R -> R / 2 + unit, N[i] -> 0.8 * N[i]; "
        + "when N[i] > limit * unit: N[i] -> N[i] / 3, caught -> caught + 2 * N[i] / 3";

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 12)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_run_ends_as_the_plain_loop_does(int seed)
    {
        var random = new Random(seed);
        double[] growth = [.. Enumerable.Range(0, Species).Select(_ => 0.6 + random.NextDouble())];
        double[] arrivals = [.. Enumerable.Range(0, Species).Select(_ => random.Next(0, 24) / 4.0)];
        var limit = 0.3 + (0.3 * random.NextDouble());
        var day = random.Next(4, 16) / 4.0;
        var unit = Math.Pow(10, random.Next(-12, 13));

        var outcome = Written.Run(
            Text,
            ("s", Species),
            ("r", Written.List(growth)),
            ("arrival", Written.List(arrivals)),
            ("limit", limit),
            ("day", day),
            ("unit", unit),
            ("end_time", EndTime),
            ("rtol", 1e-9));

        var expected = Loop(growth, arrivals, limit, day);
        double[] actual = [.. outcome.State("N"), .. outcome.State("R"), .. outcome.State("caught")];
        Assert.True(expected[^1] > 0);
        Scenarios.AssertClose(expected, actual.Select(value => value / unit), 1e-6);
    }

    /// <summary>The densities, the resource and the catch. All times of events are whole numbers of steps.</summary>
    private static double[] Loop(double[] growth, double[] arrivals, double limit, double day)
    {
        double[] y = [0, 0, 0, 1, 0];
        for (var time = 0.0; time < EndTime; time += Step)
        {
            for (var i = 0; i < Species; i++)
            {
                y[i] += time == arrivals[i] ? 0.05 : 0;
            }

            if (time >= 2 && (time - 2) % day == 0)
            {
                y = [.. y[..Species].Select(density => 0.8 * density), (y[Species] / 2) + 1, y[^1]];
            }

            y = AdvanceWithCatches(y, Step, growth, limit);
        }

        return y;
    }

    private static double[] AdvanceWithCatches(double[] y, double length, double[] growth, double limit)
    {
        if (Advance(y, length, growth) is var end && end[..Species].Max() <= limit)
        {
            return end;
        }

        var (below, above) = (0.0, length);
        for (var halving = 0; halving < 40; halving++)
        {
            var middle = (below + above) / 2;
            (below, above) = Advance(y, middle, growth)[..Species].Max() > limit ? (below, middle) : (middle, above);
        }

        y = Advance(y, above, growth);
        var fished = Array.FindIndex(y, density => density > limit);
        y[^1] += 2 * y[fished] / 3;
        y[fished] /= 3;
        return AdvanceWithCatches(y, length - above, growth, limit);
    }

    private static double[] Advance(double[] y, double length, double[] growth)
    {
        var k1 = Rates(y);
        var k2 = Rates(Moved(k1, length / 2));
        var k3 = Rates(Moved(k2, length / 2));
        var k4 = Rates(Moved(k3, length));
        return Moved([.. k1.Select((_, at) => k1[at] + (2 * k2[at]) + (2 * k3[at]) + k4[at])], length / 6);

        double[] Moved(double[] rates, double time) => [.. y.Zip(rates, (value, rate) => value + (time * rate))];

        double[] Rates(double[] x)
        {
            double[] uptake = [.. growth.Select((rate, i) => rate * x[i] * x[Species] / (1 + x[Species]))];
            return [.. uptake.Select((gain, i) => gain - (0.1 * x[i])), -uptake.Sum(), 0];
        }
    }
}
