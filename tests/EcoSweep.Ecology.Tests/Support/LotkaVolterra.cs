namespace EcoSweep.Ecology.Tests.Support;

/// <summary>dN_i/dt = N_i (r_i - Σ_j a_ij N_j), as a scenario and under a plain stepper of its own.</summary>
internal sealed record LotkaVolterra(double[] Growth, double[][] Competition, double[] Start)
{
    private const double Step = 0.02;

    /// <summary>
    /// The four species of Vano and others (2006), with all competition between them scaled. The period doubles again and again
    /// as the scale rises from 0.935 to 0.968, where chaos begins.
    /// </summary>
    public static LotkaVolterra Cascade(double scale, params double[] start)
    {
        double[] growth = [1, 0.72, 1.53, 1.27];
        double[][] shares = [[1, 1.09, 1.52, 0], [0, 1, 0.44, 1.36], [2.33, 0, 1, 0.47], [1.21, 0.51, 0.35, 1]];
        var rows = shares.Select((row, i) => row.Select((share, j) => growth[i] * share * (i == j ? 1 : scale)).ToArray());
        return new(growth, [.. rows], start);
    }

    /// <summary>Species i has the fixed trait i, by which the formulas pick its coefficients.</summary>
    public Scenario ToScenario()
    {
        var growth = Growth.Select((rate, i) => FormattableString.Invariant($"({rate:R})*(z=={i})"));
        var kernel = Competition.SelectMany((row, i) =>
            row.Select((coefficient, j) => FormattableString.Invariant($"{coefficient:R}*(z=={i})*(y=={j})")));
        return Of(
            "evo",
            ("growth", Formula(string.Join('+', growth))),
            ("kernel", Formula(string.Join('+', kernel))),
            ("mean", List(Start.Select((_, i) => (double)i))),
            ("density", List(Start)),
            ("sigma", 0),
            ("h2", 0),
            ("null_draws", 0));
    }

    /// <summary>The shortest time in which the last species' rise through a density repeats; null if that is not clear.</summary>
    public double? PeriodAfter(double time, double density)
    {
        const int MostLoops = 64;
        List<(double Time, double First)> rises = [];
        var before = Start;
        foreach (var (step, state) in Course().Index().Skip((int)(time / Step)).Take((int)(4 * MostLoops * 40 / Step)))
        {
            if (before != Start && before[^1] < density && state[^1] >= density)
            {
                var share = (density - before[^1]) / (state[^1] - before[^1]);
                rises.Add(((step + share) * Step, before[0] + (share * (state[0] - before[0]))));
            }

            before = state;
        }

        double[] Misses(int loops) => [.. rises.Zip(rises.Skip(loops), (one, later) => Math.Abs(one.First - later.First))];
        var loops = Enumerable.Range(1, Math.Min(MostLoops, rises.Count / 2)).FirstOrDefault(count => Misses(count).Max() < 1e-5);

        // An alternation that is still dying away closes after two loops before it does after one.
        var halves = loops > 1 ? Misses(loops / 2).Chunk(2 * loops).Select(chunk => chunk.Max()).ToArray() : [0, 0];
        return loops == 0 || halves[^2] < 0.99 * halves[0] ? null : rises[^1].Time - rises[^(1 + loops)].Time;
    }

    /// <summary>By the classical Runge-Kutta method.</summary>
    private IEnumerable<double[]> Course()
    {
        var state = Start;
        double[] trial = new double[state.Length], rates = new double[state.Length];
        double[] weights = [Step / 6, Step / 3, Step / 3, Step / 6], advances = [0, Step / 2, Step / 2, Step];
        while (true)
        {
            yield return state;
            double[] next = [.. state];
            for (var stage = 0; stage < 4; stage++)
            {
                for (var i = 0; i < state.Length; i++)
                {
                    trial[i] = state[i] + (advances[stage] * rates[i]);
                }

                for (var i = 0; i < state.Length; i++)
                {
                    rates[i] = trial[i] * PerCapita(i, trial);
                    next[i] += weights[stage] * rates[i];
                }
            }

            state = next;
        }
    }

    private double PerCapita(int i, double[] densities)
    {
        var rate = Growth[i];
        for (var j = 0; j < densities.Length; j++)
        {
            rate -= Competition[i][j] * densities[j];
        }

        return rate;
    }
}
