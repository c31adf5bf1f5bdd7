using System.Numerics;

namespace EcoSweep.Cluster.Scheduling;

/// <summary>
/// The order in which runs go out, which makes any beginning a fair sample of the campaign. Each round gives every series its
/// next replicates, and visits the series in a scattered order.
/// </summary>
internal static class RunOrder
{
    /// <summary>A round takes this share of the replicates before it. Neighbouring replicates travel with one recipe.</summary>
    private const int RoundsBeforeGrowth = 16;

    /// <summary>
    /// In a large design a few neighbouring series stay together, so that tables are written without many seeks.
    /// </summary>
    private const int MostNeighbours = 16;

    private const int FewestVisits = 1 << 14;

    /// <summary>Every position once: the runs, and then the checks.</summary>
    public static IEnumerable<int> Of(RunLedger ledger) =>
        Rounds(ledger, 0, ledger.FirstCheckSeries).Concat(Rounds(ledger, ledger.FirstCheckSeries, ledger.SeriesCount));

    private static IEnumerable<int> Rounds(RunLedger ledger, int firstSeries, int endSeries)
    {
        var count = endSeries - firstSeries;
        var mostReplicates = Enumerable.Range(firstSeries, count).Select(series => ledger.Positions(series).Count)
            .DefaultIfEmpty().Max();
        for (var first = 0; first < mostReplicates;)
        {
            var end = first + Math.Max(1, first / RoundsBeforeGrowth);
            foreach (var series in Scattered(count))
            {
                var (start, replicates) = ledger.Positions(firstSeries + series);
                for (var step = first; step < Math.Min(end, replicates); step++)
                {
                    yield return start + step;
                }
            }

            first = end;
        }
    }

    /// <summary>Steps of the golden ratio spread evenly, and fall in step with no factor.</summary>
    private static IEnumerable<int> Scattered(int count)
    {
        var neighbours = Math.Clamp(count / FewestVisits, 1, MostNeighbours);
        var visits = (count + neighbours - 1) / neighbours;
        var stride = StrideFor(visits);
        for (var visit = 0; visit < visits; visit++)
        {
            var first = (int)((long)visit * stride % visits) * neighbours;
            for (var series = first; series < Math.Min(first + neighbours, count); series++)
            {
                yield return series;
            }
        }
    }

    /// <summary>Without a common divisor, it reaches every place once.</summary>
    private static int StrideFor(int visits)
    {
        var golden = visits * 0.6180339887498949;
        return Enumerable.Range(Math.Max(1, (int)golden - 32), 64)
            .Where(stride => BigInteger.GreatestCommonDivisor(stride, visits).IsOne)
            .MinBy(stride => Math.Abs(stride - golden));
    }
}
