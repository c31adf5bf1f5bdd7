using MathNet.Numerics.Statistics;

namespace EcoSweep.Reports.Statistics;

internal static class Quantiles
{
    /// <summary>Of sorted values, by the definition that both R and pandas use.</summary>
    public static double Quantile(this double[] sorted, double share) =>
        SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.R7);
}
