using MathNet.Numerics;

namespace EcoSweep.Ecology.Models.Resources;

/// <summary>
/// The amount of variation that serves an invader best, and the window around it in which it can invade at all.
/// </summary>
/// <param name="Optimal">The smallest δ that maximises the invasion rate.</param>
/// <param name="Rate">The rate there.</param>
/// <param name="Least">The lower end of the window; NaN if it never invades.</param>
/// <param name="Most">The upper end, or the search's limit.</param>
internal readonly record struct VariationSearch(double Optimal, double Rate, double Least, double Most)
{
    private const int ScanPoints = 201;

    /// <summary>
    /// The rate can be flat near 0 and its window very narrow. So: scan, refine the peak, then bracket from the peak.
    /// </summary>
    public static VariationSearch Over(Func<double, double> rateAt, double limit, double rounding)
    {
        var deltas = Generate.LinearSpaced(ScanPoints, 0, limit);
        var rates = Array.ConvertAll(deltas, delta => rateAt(delta));
        var highest = rates.Max();
        var best = Array.FindIndex(rates, rate => rate >= highest - rounding);
        var refined = Peak(rateAt, deltas[Math.Max(best - 1, 0)], deltas[Math.Min(best + 1, ScanPoints - 1)]);
        var (optimal, peak) = rateAt(refined) > rates[best] + rounding ? (refined, rateAt(refined)) : (deltas[best], rates[best]);
        if (peak <= 0)
        {
            return new(optimal, peak, double.NaN, double.NaN);
        }

        var firstPositive = Math.Min(optimal, deltas.Where((_, at) => rates[at] > 0).DefaultIfEmpty(optimal).First());
        var below = Array.FindLastIndex(deltas, delta => delta < firstPositive);
        var above = Enumerable.Range(0, ScanPoints).FirstOrDefault(at => deltas[at] > optimal && rates[at] <= 0, -1);
        return new(
            optimal,
            peak,
            below < 0 ? 0 : Roots.Between(rateAt, deltas[below], firstPositive),
            above < 0 ? limit : Roots.Between(rateAt, Math.Max(optimal, deltas[above - 1]), deltas[above]));
    }

    /// <summary>Golden-section search that stays within its bounds, which MathNet's does not.</summary>
    private static double Peak(Func<double, double> function, double from, double to)
    {
        const double Shorter = 2 - Constants.GoldenRatio;
        var (inner, innerValue) = (Blend(from, to, Shorter), function(Blend(from, to, Shorter)));
        for (var round = 0; round < 40; round++)
        {
            var probe = Blend(inner, to, Shorter);
            var value = function(probe);
            (from, to, inner, innerValue) = value > innerValue ? (inner, to, probe, value) : (probe, from, inner, innerValue);
        }

        return inner;
    }
}
