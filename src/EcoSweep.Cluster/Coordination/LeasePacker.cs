using EcoSweep.Cluster.Protocol;
using EcoSweep.Cluster.Scheduling;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Coordination;

/// <summary>Packs leased runs with their recipes, which are made only now, and once for each series of the lease.</summary>
internal static class LeasePacker
{
    private const int MostBytes = 2 << 20;

    /// <summary>Stops early when recipes are large, so the slices may hold only the first of the runs.</summary>
    public static List<Slice> Pack(IReadOnlyList<int> runs, IWorkload workload, RunLedger ledger)
    {
        List<Slice> slices = [];
        var (bytes, lastSeries) = (0L, -1);
        for (var first = 0; first < runs.Count && bytes < MostBytes;)
        {
            var (series, replicate) = ledger.Locate(runs[first]);
            var count = 1;
            while (first + count < runs.Count && runs[first + count] == runs[first] + count
                && ledger.Locate(runs[first + count]).Series == series)
            {
                count++;
            }

            var recipe = series == lastSeries ? slices[^1].Recipe : workload.Recipe(series);
            slices.Add(new Slice(runs[first], new WorkSeries(ledger.Key(series), replicate, count), recipe));
            (first, bytes, lastSeries) = (first + count, bytes + recipe.Length, series);
        }

        return slices;
    }
}
