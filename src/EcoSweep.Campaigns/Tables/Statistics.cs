using EcoSweep.Campaigns.Diagnostics;

namespace EcoSweep.Campaigns.Tables;

/// <summary>What a table can say of a species' trait.</summary>
internal enum Statistic
{
    Mean,
    Deviation,
    Variance,
}

/// <summary>The usual spellings of each.</summary>
internal static class Statistics
{
    public static Statistic? NamedBy(string name) => Spelling.Fold(name) switch
    {
        "mean" => Statistic.Mean,
        "sigma" or "σ" or "sd" or "std" or "sdev" or "stdev" or "stddev" or "stdv" or "stddeviation" or "standarddev"
            or "standarddeviation" => Statistic.Deviation,
        "variance" or "var" or "σ²" or "σ2" => Statistic.Variance,
        _ => null,
    };

    /// <summary>Named by any word of a longer header, as in beak.sd or "SD (mm)".</summary>
    public static Statistic? MentionedIn(string header) =>
        NamedBy(header.Split('(', '[')[0])
            ?? header.Split(' ', '.', '_', '-').Select(NamedBy).FirstOrDefault(found => found is not null);
}
