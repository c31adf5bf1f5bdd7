using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Numerics.Functions;
using MathNet.Numerics.Integration;

namespace EcoSweep.Ecology.Models.Equations.Inputs;

/// <summary>Quadrature rules for averages, from coarse to fine.</summary>
internal static class AverageRules
{
    /// <summary>Gauss-Hermite rules are exact for polynomials. Beyond these, even spacing resolves narrow peaks sooner.</summary>
    private const int MostHermitePoints = 16;

    public static int Count => NormalSizes.Length;

    public static int[] NormalSizes { get; } = [8, 16, 48, 128, 384, 1024];

    /// <summary>MathNet has tables for these, and so needs no function that differs between platforms.</summary>
    public static int[] IntervalSizes { get; } = [32, 64, 128, 256, 512, 1024];

    private static Lazy<Rule>[] NormalRules { get; } =
        Array.ConvertAll(NormalSizes, size => new Lazy<Rule>(() => size <= MostHermitePoints ? Hermite(size) : Even(size)));

    private static Lazy<Rule>[] IntervalRules { get; } =
        Array.ConvertAll(IntervalSizes, size => new Lazy<Rule>(() => Legendre(size)));

    public static Rule Normal(int fineness) => NormalRules[fineness].Value;

    public static Rule Interval(int fineness) => IntervalRules[fineness].Value;

    private static Rule Legendre(int size)
    {
        var rule = new GaussLegendreRule(0, 1, size);
        return new(rule.Abscissas, rule.Weights);
    }

    private static Rule Even(int size)
    {
        double[] points = [.. Enumerable.Range(0, size).Select(at => Averages.Reach * ((2 * at) + 1 - size) / size)];
        return Normalised(points, StandardNormal.Density);
    }

    /// <summary>The points are the roots of He_n, and their weights go as 1 / He_(n-1)².</summary>
    private static Rule Hermite(int size)
    {
        const double Spacing = 0.125;
        double[] positive =
        [
            .. Enumerable.Range(0, (int)(Averages.Reach / Spacing)).Select(at => at * Spacing)
                .Where(x => Polynomial(size, x) * Polynomial(size, x + Spacing) < 0)
                .Select(x => Root(size, x, x + Spacing)),
        ];
        return Normalised(
            [.. Enumerable.Reverse(positive).Select(x => -x), .. positive],
            x => 1 / (Polynomial(size - 1, x) * Polynomial(size - 1, x)));
    }

    private static double Root(int degree, double low, double high)
    {
        for (var middle = (low + high) / 2; middle > low && middle < high; middle = (low + high) / 2)
        {
            (low, high) = Polynomial(degree, middle) * Polynomial(degree, low) > 0 ? (middle, high) : (low, middle);
        }

        return high;
    }

    private static double Polynomial(int degree, double x)
    {
        double before = 0, value = 1;
        for (var k = 0; k < degree; k++)
        {
            (before, value) = (value, (x * value) - (k * before));
        }

        return value;
    }

    private static Rule Normalised(double[] points, Func<double, double> weight)
    {
        var total = points.Sum(weight);
        return new(points, Array.ConvertAll(points, point => weight(point) / total));
    }

    internal sealed record Rule(double[] Points, double[] Weights);
}
