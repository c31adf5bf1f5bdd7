namespace EcoSweep.Reports.Statistics;

/// <summary>A share, and the ends of its 95% interval.</summary>
internal readonly record struct Share(double Value, double Lower, double Upper)
{
    private const double Z = 1.959963984540054;

    /// <summary>Of some runs that say yes, with Wilson's interval. That has a width even where all agree.</summary>
    public static Share Of(double yeses, double count)
    {
        var centre = (yeses + (Z * Z / 2)) / (count + (Z * Z));
        var reach = Z * Math.Sqrt((yeses * (count - yeses) / count) + (Z * Z / 4)) / (count + (Z * Z));
        return new(yeses / count, yeses == 0 ? 0 : centre - reach, yeses == count ? 1 : centre + reach);
    }

    /// <summary>Null unless there are values, and each is 0 or 1.</summary>
    public static Share? Of(IReadOnlyCollection<double> values) =>
        values.Count > 0 && values.All(value => value is 0 or 1) ? Of(values.Sum(), values.Count) : null;
}
