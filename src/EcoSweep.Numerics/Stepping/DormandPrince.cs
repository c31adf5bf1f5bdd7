using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>
/// The coefficients of Dormand and Prince's (1980) explicit Runge-Kutta method of order 5, with an embedded one of order 4.
/// Stage s is k_s = f(y + h Σ a_sj k_j). The last two stages both lie at the step's end, the last one on the new state.
/// </summary>
internal static class DormandPrince
{
    public const int Stages = 7;

    private static readonly (double, double, double, double)[] DenseTerms = [.. Enumerable.Range(0, Stages).Select(DenseTermsOf)];

    /// <summary>As shares of the step.</summary>
    public static ReadOnlySpan<double> Times => [0, 0.2, 0.3, 0.8, 8.0 / 9, 1, 1];

    /// <summary>The weights of order 5 less those of order 4.</summary>
    public static ReadOnlySpan<double> ErrorWeights =>
        [71.0 / 57600, 0, -71.0 / 16695, 71.0 / 1920, -17253.0 / 339200, 22.0 / 525, -1.0 / 40];

    /// <summary>The rows of a, packed: that of stage s (from 0) has s entries.</summary>
    private static ReadOnlySpan<double> A =>
    [
        1.0 / 5,
        3.0 / 40, 9.0 / 40,
        44.0 / 45, -56.0 / 15, 32.0 / 9,
        19372.0 / 6561, -25360.0 / 2187, 64448.0 / 6561, -212.0 / 729,
        9017.0 / 3168, -355.0 / 33, 46732.0 / 5247, 49.0 / 176, -5103.0 / 18656,
        35.0 / 384, 0, 500.0 / 1113, 125.0 / 192, -2187.0 / 6784, 11.0 / 84,
    ];

    /// <summary>The term that raises a cubic Hermite interpolant to order 4.</summary>
    private static ReadOnlySpan<double> Quartic =>
    [
        -12715105075.0 / 11282082432, 0, 87487479700.0 / 32700410799, -10690763975.0 / 1880347072,
        701980252875.0 / 199316789632, -1453857185.0 / 822651844, 69997945.0 / 29380423,
    ];

    public static ReadOnlySpan<double> StateWeights(int stage) => A.Slice(stage * (stage - 1) / 2, stage);

    /// <summary>
    /// The state at which a stage takes its rates, with a length for each lane. The last stage's is the step's end.
    /// </summary>
    [MethodImpl(Inline)]
    public static void WriteStageInLanes(LaneSystem system, int stage, Columns stages, Block start, Block lengths, Block state)
    {
        var (row, stride) = (system.RowLength, system.Stride);
        var weights = StateWeights(stage);
        for (nint i = 0, size = system.Entries * row; i < size; i += stride)
        {
            var (sum, rates) = (Vec.Zero, stages.Start.From(i));
            foreach (var weight in weights)
            {
                sum = Fma(All(weight), rates.At(0), sum);
                rates = stages.Next(rates);
            }

            state.At(i) = Fma(sum, lengths.At(i & (row - 1)), start.At(i));
        }
    }

    /// <summary>The estimated error of a step over its length, for one vector of each stage.</summary>
    [MethodImpl(Inline)]
    public static Vec Error(Columns stages, nint at) =>
        Fma(All(ErrorWeights[6]), stages[6].At(at), Sum(ErrorWeights, stages, at));

    /// <summary>The mean rate over a step, likewise.</summary>
    [MethodImpl(Inline)]
    public static Vec Mean(Columns stages, nint at) => Sum(StateWeights(Stages - 1), stages, at);

    /// <summary>The weight of a stage in the fourth-order interpolant, at fractions θ of the step.</summary>
    [MethodImpl(Inline)]
    public static Vec DenseWeight(int stage, Vec theta)
    {
        var (step, startSlope, endSlope, quartic) = DenseTerms[stage];
        var rest = Vec.One - theta;
        return theta * (All(step) + (rest * (All(startSlope) + (theta * (All(endSlope) + (rest * quartic))))));
    }

    /// <summary>Those of all stages, at one fraction.</summary>
    [MethodImpl(Inline)]
    public static void DenseWeights(double theta, Span<double> weights)
    {
        for (var stage = 0; stage < Stages; stage++)
        {
            weights[stage] = DenseWeight(stage, All(theta))[0];
        }
    }

    private static (double Step, double StartSlope, double EndSlope, double Quartic) DenseTermsOf(int stage)
    {
        var step = stage < Stages - 1 ? StateWeights(Stages - 1)[stage] : 0;
        var startSlope = (stage == 0 ? 1 : 0) - step;
        return (step, startSlope, step - (stage == Stages - 1 ? 1 : 0) - startSlope, Quartic[stage]);
    }

    /// <summary>Of the first six stages, of which the second has no weight.</summary>
    [MethodImpl(Inline)]
    private static Vec Sum(ReadOnlySpan<double> weights, Columns stages, nint at)
    {
        var sum = Fma(All(weights[2]), stages[2].At(at), weights[0] * stages[0].At(at));
        sum = Fma(All(weights[4]), stages[4].At(at), Fma(All(weights[3]), stages[3].At(at), sum));
        return Fma(All(weights[5]), stages[5].At(at), sum);
    }
}
