using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>
/// The coefficients of a stabilised explicit method of order 4, built as Abdulle (2002) builds ROCK4. All but four of its stages
/// are the recurrence of a polynomial P, which damps the fast modes. The last four are a Runge-Kutta method W, which gives the
/// order. W P stays within 1 on a stretch of the real axis that grows with the square of the stages, if P is orthogonal under the
/// weight W² / √(1 - x²) there.
/// </summary>
internal sealed class Rock4
{
    /// <summary>Beyond the most, W magnifies rounding until the errors allow no longer steps.</summary>
    public const int FewestStages = 6, MostStages = 48;

    /// <summary>Those of W, and one on the new state.</summary>
    public const int FinalStages = 5;

    private const int Iterations = 24;

    private static readonly Rock4?[] Known = new Rock4[MostStages + 1];

    private Rock4(int stages)
    {
        // P depends on W, and W on P.
        double[] polynomial = [1, 0.7, 0.24, 0.05, 0.01];
        double[] wanted = [];
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            Recurrence = RecurrenceFor(polynomial, stages);
            wanted = WeightsToFollow(Recurrence);
            polynomial = [.. polynomial.Zip([1, wanted[0], wanted[1], wanted[3], wanted[7]], (old, next) => (old + next) / 2)];
        }

        StateWeights = FinalMethod(wanted);
        ErrorWeights = ErrorWeightsOf(StateWeights);
    }

    /// <summary>Stage j is g_j = g_(j-1) + Back (g_(j-2) - g_(j-1)) + Slope h f(g_(j-1)).</summary>
    public (double Slope, double Back)[] Recurrence { get; } = [];

    /// <summary>For each final stage, the weights of those before it. They are added to the last g.</summary>
    public double[][] StateWeights { get; }

    /// <summary>
    /// The combination of the final stages that is the fourth term of Taylor's series, where the system is linear.
    /// </summary>
    public double[] ErrorWeights { get; }

    /// <summary>The longest stable step, in lifetimes of the fastest mode.</summary>
    public static double ReachOf(int stages) => (0.345 * stages * stages) - 3.1;

    /// <summary>The one with the fewest stages that reaches so far, or else with the most.</summary>
    public static Rock4 Reaching(double lifetimes)
    {
        var stages = FewestStages;
        while (stages < MostStages && ReachOf(stages) < lifetimes)
        {
            stages++;
        }

        return Known[stages] ??= new(stages);
    }

    /// <summary>By Lanczos's method on Chebyshev's points, with each polynomial scaled to be 1 at 0.</summary>
    private static (double Slope, double Back)[] RecurrenceFor(double[] weight, int stages)
    {
        var count = stages + 4;
        var (points, present, earlier) = (new double[count], new double[count], new double[count]);
        for (var at = 0; at < count; at++)
        {
            var z = points[at] = ReachOf(stages) / 2 * (Trigonometry.CosSinPi((at + 0.5) / count).Cos - 1);
            present[at] = weight[0] + (z * (weight[1] + (z * (weight[2] + (z * (weight[3] + (z * weight[4])))))));
        }

        Normalise(present);
        var recurrence = new (double, double)[stages - 4];
        var (link, slope) = (0.0, 0.0);
        for (var stage = 0; stage < recurrence.Length; stage++)
        {
            var centre = 0.0;
            for (var at = 0; at < count; at++)
            {
                centre += points[at] * present[at] * present[at];
            }

            var back = -link * link * slope;
            slope = 1 / (back - centre);
            recurrence[stage] = (slope, back * slope);
            for (var at = 0; at < count; at++)
            {
                earlier[at] = ((points[at] - centre) * present[at]) - (link * earlier[at]);
            }

            link = Normalise(earlier);
            (earlier, present) = (present, earlier);
        }

        return recurrence;
    }

    private static double Normalise(double[] vector)
    {
        var squares = 0.0;
        Array.ForEach(vector, entry => squares += entry * entry);
        var norm = Math.Sqrt(squares);
        for (var at = 0; at < vector.Length; at++)
        {
            vector[at] /= norm;
        }

        return norm;
    }

    /// <summary>
    /// The sums that W must have for the whole step to be of order 4: b·1, b·c, b·c², b·Ac, b·c³, b·cAc, b·Ac² and b·AAc.
    /// </summary>
    private static double[] WeightsToFollow((double Slope, double Back)[] recurrence)
    {
        double[] p = new double[8], earlier = new double[8];
        foreach (var (slope, back) in recurrence)
        {
            ReadOnlySpan<double> ofRates = [1, p[0], p[0] * p[0], p[1], p[0] * p[0] * p[0], p[0] * p[1], p[2], p[3]];
            for (var tree = 0; tree < p.Length; tree++)
            {
                earlier[tree] = p[tree] + (back * (earlier[tree] - p[tree])) + (slope * ofRates[tree]);
            }

            (earlier, p) = (p, earlier);
        }

        var (c, w) = (p[0], new double[8]);
        w[0] = 1 - c;
        w[1] = (1.0 / 2) - p[1] - (c * w[0]);
        w[2] = (1.0 / 3) - p[2] - (c * c * w[0]) - (2 * c * w[1]);
        w[3] = (1.0 / 6) - p[3] - (p[1] * w[0]) - (c * w[1]);
        w[4] = (1.0 / 4) - p[4] - (c * c * c * w[0]) - (3 * c * c * w[1]) - (3 * c * w[2]);
        w[5] = (1.0 / 8) - p[5] - (c * p[1] * w[0]) - ((p[1] + (c * c)) * w[1]) - (c * (w[2] + w[3]));
        w[6] = (1.0 / 12) - p[6] - (p[2] * w[0]) - (c * c * w[1]) - (2 * c * w[3]);
        w[7] = (1.0 / 24) - p[7] - (p[3] * w[0]) - (p[1] * w[1]) - (c * w[3]);
        return w;
    }

    /// <summary>The method with those sums whose inner stages lie at its thirds, as those of Kutta's 3/8 rule do.</summary>
    private static double[][] FinalMethod(double[] w)
    {
        var (c2, c3) = (w[0] / 3, 2 * w[0] / 3);
        var bend = w[6] - (c2 * w[3]);
        var c4 = ((bend * w[5]) - (w[7] * (w[4] - (c2 * w[2])))) / ((bend * w[3]) - (w[7] * (w[2] - (c2 * w[1]))));
        var (b2, b3, b4) = (WeightAt(c2, c3, c4), WeightAt(c3, c2, c4), WeightAt(c4, c2, c3));
        var a32 = (w[5] - (c4 * w[3])) / ((c3 - c4) * b3 * c2);
        var a43 = w[7] / (b4 * a32 * c2);
        var a42 = (((w[3] - (b3 * a32 * c2)) / b4) - (a43 * c3)) / c2;
        return [[], [c2], [c3 - a32, a32], [c4 - a42 - a43, a42, a43], [w[0] - b2 - b3 - b4, b2, b3, b4]];

        double WeightAt(double own, double one, double other) =>
            (w[4] - ((one + other) * w[2]) + (one * other * w[1])) / (own * (own - one) * (own - other));
    }

    private static double[] ErrorWeightsOf(double[][] a)
    {
        double[] ones = [1, 1, 1, 1, 1];
        var c = Times(ones);
        double[][] conditions = [ones, c, [.. c.Select(each => each * each)], Times(c), Times(Times(c))];
        using var workspace = new Workspace();
        var matrix = workspace.Matrix(FinalStages, FinalStages);
        for (var entry = 0; entry < FinalStages * FinalStages; entry++)
        {
            matrix[entry / FinalStages][entry % FinalStages] = -conditions[entry % FinalStages][entry / FinalStages];
        }

        var weights = workspace.Copy([0, 0, 0, 0, 1.0 / 24]);
        new DenseLu(workspace, FinalStages).TrySolve(matrix, FinalStages, shift: 0, weights);
        return weights.First(FinalStages).ToArray();

        double[] Times(double[] vector) => Array.ConvertAll(
            a, row => row.Zip(vector, (weight, entry) => weight * entry).Aggregate(0.0, (sum, term) => sum + term));
    }
}
