using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Maps;

/// <summary>
/// The rare densities that some periods make smaller, and where their trends lead. Those with one trend sink together and keep
/// their ratios, as the stages of a population do.
/// </summary>
internal sealed class FadingDensities
{
    /// <summary>They are followed down to this, which leaves room for some periods above underflow.</summary>
    public const double Deepest = 1e-200;

    /// <summary>A density that falls by a smaller share may be about to come to rest.</summary>
    private const double LeastFall = 1e-6;

    private const double SameTrend = 0.01;

    private readonly double[] _values;
    private readonly List<(List<int> Slots, double Trend)> _groups = [];

    public FadingDensities(double[] values, double[] image, IEnumerable<int> rare)
    {
        _values = values;
        Slots = [.. rare.Where(slot => image[slot] < (1 - LeastFall) * values[slot])];
        foreach (var slot in Slots.OrderByDescending(TrendOf))
        {
            if (_groups is [] || TrendOf(slot) < (1 + SameTrend) * _groups[^1].Trend)
            {
                _groups.Add(([], TrendOf(slot)));
            }

            _groups[^1].Slots.Add(slot);
        }

        double TrendOf(int slot) => Elementary.Log(Math.Max(image[slot] / values[slot], Deepest));
    }

    public int[] Slots { get; }

    /// <summary>Ever longer spans, in multiples of those periods, up to one that takes them all to the deepest.</summary>
    public IEnumerable<double> Spans()
    {
        var longest = _groups.Select(group => FallLeft(group.Slots) / group.Trend).DefaultIfEmpty().Max();
        for (var span = 1.0; span < 3 * longest; span *= 3)
        {
            yield return span;
        }
    }

    /// <summary>Some values with these densities where they are after a span, or else at the deepest.</summary>
    public double[] After(double span, double[] others) =>
        Scaled(others, group => Math.Max(span * group.Trend, FallLeft(group.Slots)));

    /// <summary>The same with no bound, so that they reach 0.</summary>
    public double[] InTheEnd(double span, double[] others) => Scaled(others, group => span * group.Trend);

    private double FallLeft(List<int> slots) =>
        Math.Min(0, Elementary.Log(Deepest) - Elementary.Log(slots.Min(slot => _values[slot])));

    private double[] Scaled(double[] others, Func<(List<int> Slots, double Trend), double> fallOf)
    {
        double[] values = [.. others];
        foreach (var group in _groups)
        {
            var factor = Elementary.Exp(fallOf(group));
            group.Slots.ForEach(slot => values[slot] = _values[slot] * factor);
        }

        return values;
    }
}
