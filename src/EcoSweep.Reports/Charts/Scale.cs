namespace EcoSweep.Reports.Charts;

/// <summary>An axis with its ends decided.</summary>
internal sealed record Scale(Axis Axis, double Low, double High)
{
    // Values closer than this differ by rounding, which an axis should not magnify.
    private const double Resolution = 1e-7;

    /// <summary>Spans the values with a margin, given as a share of their range.</summary>
    public static Scale Fit(Axis axis, IEnumerable<double> values, double margin)
    {
        if (axis.Categories is { } categories)
        {
            return new Scale(axis, -0.5, Math.Max(categories.Count, 1) - 0.5);
        }

        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values.Append(axis.Minimum ?? double.NaN).Append(axis.Maximum ?? double.NaN).Where(axis.CanShow))
        {
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        }

        var (from, to) = low <= high ? (Forward(axis, axis.Minimum ?? low), Forward(axis, axis.Maximum ?? high)) : (0, 1);
        var size = Math.Max(Math.Abs(from), Math.Abs(to));
        if (!(to - from > Math.Max(Resolution * (axis.IsLog ? 1 : size), 1e-290)))
        {
            var reach = axis.IsLog || axis.IsWhole || size < 1e-280 ? Math.Max(1, size * 1e-3) : size / 10;
            return new Scale(axis, Back(axis, from - reach), Back(axis, from + reach));
        }

        var extra = (margin * to) - (margin * from);
        return new Scale(axis, axis.Minimum ?? Back(axis, from - extra), axis.Maximum ?? Back(axis, to + extra));
    }

    /// <summary>0 at the low end and 1 at the high end.</summary>
    public double Share(double value) => (Forward(Axis, value) - Forward(Axis, Low)) / (Forward(Axis, High) - Forward(Axis, Low));

    private static double Forward(Axis axis, double value) =>
        axis.IsLog ? Math.Clamp(Math.Log10(value), -300, 300) : Math.Clamp(value, -1e300, 1e300);

    private static double Back(Axis axis, double place) => axis.IsLog ? Math.Pow(10, Math.Clamp(place, -302, 302)) : place;
}
