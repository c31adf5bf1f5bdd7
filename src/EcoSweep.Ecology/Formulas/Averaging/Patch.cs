using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Formulas.Averaging;

/// <summary>
/// A formula's normal average as a polynomial in the mean, and in the log variance, over a small area of the two.
/// </summary>
internal sealed class Patch
{
    public const int Terms = 16;
    private const int VarianceTerms = 12;
    private const double Accuracy = 1e-8;

    private static readonly double[][] ToChebyshev = Transform(Terms);
    private static readonly double[][] VarianceToChebyshev = Transform(VarianceTerms);

    /// <summary>For each Chebyshev degree in the log variance, the coefficients of the powers of the scaled mean.</summary>
    private readonly double[][] _powers = new double[VarianceTerms][];
    private readonly PatchArea _area;

    public Patch(LineQuadrature quadrature, PatchArea area)
    {
        _area = area;
        var variances = Enumerable
            .Range(0, VarianceTerms)
            .Select(node => area.VarianceAt((1 + Node(node, VarianceTerms)) / 2))
            .ToArray();
        var byMean = new double[Terms][];
        var least = double.PositiveInfinity;
        for (var node = 0; node < Terms; node++)
        {
            quadrature.Sample(Centre + (HalfWidth * Node(node, Terms)), Math.Sqrt(area.VarianceAt(1)));
            Trouble ??= quadrature.Trouble;
            var averages = Array.ConvertAll(variances, quadrature.Average);
            least = Math.Min(least, averages.Min(Math.Abs));
            byMean[node] = Multiply(VarianceToChebyshev, averages);
        }

        double size = 1e-3,
            tail = 0;
        for (var degree = 0; degree < VarianceTerms; degree++)
        {
            var chebyshev = Multiply(ToChebyshev, Array.ConvertAll(byMean, series => series[degree]));
            (size, tail) = (
                Math.Max(size, chebyshev.Max(Math.Abs)),
                Math.Max(tail, Math.Abs(chebyshev[^1]) + Math.Abs(chebyshev[^2])));
            _powers[degree] = ToPowers(chebyshev);
        }

        var varianceTail = byMean.Max(series => Math.Abs(series[^1]) + Math.Abs(series[^2]));
        IsResolved = tail <= 1e-12 * size;
        IsRoughestInVariance = varianceTail > tail;

        // A steep formula's largest average says nothing about the accuracy that its smallest needs.
        IsAccurate = Math.Max(tail, varianceTail) + (1e-15 * size) <= Accuracy * Math.Max(least, Math.Min(size, 1));
    }

    public double Centre => _area.Centre;

    public double HalfWidth => _area.HalfWidth;

    /// <summary>Whether the highest terms in the mean have died away.</summary>
    public bool IsResolved { get; }

    /// <summary>Whether what is left out is small beside every average in the area.</summary>
    public bool IsAccurate { get; }

    public bool IsRoughestInVariance { get; }

    public string? Trouble { get; }

    /// <summary>For one variance, the coefficients of the powers of (mean - Centre) / HalfWidth, lowest first.</summary>
    [MethodImpl(Hot)]
    public void Collapse(double variance, Span<double> coefficients)
    {
        var x = (Elementary.Log(variance / _area.LeastVariance) * (2 / 0.6931471805599453 / _area.Doublings)) - 1;
        for (var power = 0; power < Terms; power += Width)
        {
            var sum = new Vec(_powers[0], power);
            double before = 1,
                chebyshev = x;
            for (var degree = 1; degree < VarianceTerms; degree++)
            {
                sum = Fma(All(chebyshev), new Vec(_powers[degree], power), sum);
                (before, chebyshev) = (chebyshev, (2 * x * chebyshev) - before);
            }

            sum.CopyTo(coefficients[power..]);
        }
    }

    private static double Node(int node, int count) => Trigonometry.CosSinPi((node + 0.5) / count).Cos;

    private static double[][] Transform(int count) =>
        [
            .. Enumerable
                .Range(0, count)
                .Select(degree =>
                    Enumerable
                        .Range(0, count)
                        .Select(node => Trigonometry.CosSinPi(degree * (node + 0.5) / count).Cos)
                        .Select(cosine => (degree == 0 ? 1.0 : 2.0) / count * cosine)
                        .ToArray()),
        ];

    /// <summary>
    /// The first value is taken out and put back, so that a constant has no other coefficient, not even by rounding.
    /// </summary>
    private static double[] Multiply(double[][] transform, double[] values)
    {
        var result = new double[values.Length];
        for (var degree = 0; degree < result.Length; degree++)
        {
            for (var node = 1; node < values.Length; node++)
            {
                result[degree] += transform[degree][node] * (values[node] - values[0]);
            }
        }

        result[0] += values[0];
        return result;
    }

    private static double[] ToPowers(double[] chebyshev)
    {
        double[] powers = new double[Terms],
            before = new double[Terms],
            current = new double[Terms];
        (before[1], current[0]) = (1, 1);
        foreach (var coefficient in chebyshev)
        {
            for (var power = 0; power < Terms; power++)
            {
                powers[power] += coefficient * current[power];
                before[power] = (power > 0 ? 2 * current[power - 1] : 0) - before[power];
            }

            (before, current) = (current, before);
        }

        return powers;
    }
}
