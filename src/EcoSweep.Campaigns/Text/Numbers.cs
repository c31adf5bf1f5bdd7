using System.Globalization;

namespace EcoSweep.Campaigns.Text;

/// <summary>Spells numbers the same in every locale.</summary>
internal static class Numbers
{
    /// <summary>The shortest text that reads back as the same number, in R and pandas too. NaN is empty.</summary>
    public static string Exact(double amount) => amount switch
    {
        double.NaN => "",
        double.PositiveInfinity => "Inf",
        double.NegativeInfinity => "-Inf",
        _ => amount.ToString(CultureInfo.InvariantCulture).Replace('E', 'e'),
    };

    /// <summary>A count with thousands separators.</summary>
    public static string Grouped(double count) => count.ToString(count < 1e18 ? "N0" : "0.#e0", CultureInfo.InvariantCulture);

    /// <summary>"9.4 Mbit/s", the unit in which links are sold.</summary>
    public static string BitRate(double bytesPerSecond) => (8 * bytesPerSecond / 1e6) switch
    {
        < 1 and var megabits => $"{Grouped(1000 * megabits)} kbit/s",
        var megabits => $"{megabits.ToString("#,0.0", CultureInfo.InvariantCulture)} Mbit/s",
    };

    /// <summary>"1 run", "1,440 runs".</summary>
    public static string Counted(long count, string noun) => $"{Grouped(count)} {noun}{(count == 1 ? "" : "s")}";
}
