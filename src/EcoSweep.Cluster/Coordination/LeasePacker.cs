using EcoSweep.Cluster.Protocol;
using EcoSweep.Cluster.Scheduling;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Coordination;

/// <summary>
/// Packs one node's leased runs with their recipes, which are made only now, and once for each series of the lease. It keeps the
/// attachments of the latest lease, since the node may fetch them.
/// </summary>
internal sealed class LeasePacker(IWorkload workload, RunLedger ledger)
{
    private const int MostBytes = 2 << 20;

    /// <summary>A design may have millions of smaller attachments, and they hardly shorten a lease.</summary>
    private const int WorthRememberingBytes = 16 << 10;

    private readonly Dictionary<UInt128, Attachment> _latest = [];

    /// <summary>Large attachments of earlier leases, which the node most likely still has.</summary>
    private readonly HashSet<UInt128> _sentBefore = [];

    /// <summary>Stops early when much would have to travel, so the slices may hold only the first of the runs.</summary>
    public List<Slice> Pack(IReadOnlyList<int> runs)
    {
        _latest.Clear();
        List<Slice> slices = [];
        var bytes = 0L;
        (int Series, Recipe Recipe)? last = null;
        for (var first = 0; first < runs.Count;)
        {
            var (series, replicate) = ledger.Locate(runs[first]);
            var recipe = last?.Series == series ? last.Value.Recipe : workload.Recipe(series);
            bytes += recipe.Body.Length + recipe.Attachments.Where(IsNew).Sum(attachment => (long)attachment.Bytes.Length);
            if (bytes > MostBytes && slices.Count > 0)
            {
                break;
            }

            var work = new WorkSeries(ledger.Key(series), replicate, ConsecutiveReplicates(runs, first, series));
            slices.Add(new Slice(runs[first], work, recipe.Body, [.. recipe.Attachments.Select(Remember)]));
            first += work.Replicates;
            last = (series, recipe);
        }

        return slices;
    }

    public List<Attachment> Find(IEnumerable<UInt128> hashes) =>
        [.. hashes.Select(hash => _latest.GetValueOrDefault(hash)).OfType<Attachment>()];

    private bool IsNew(Attachment attachment) => !_latest.ContainsKey(attachment.Hash) && !_sentBefore.Contains(attachment.Hash);

    private UInt128 Remember(Attachment attachment)
    {
        if (_latest.TryAdd(attachment.Hash, attachment) && attachment.Bytes.Length >= WorthRememberingBytes)
        {
            _sentBefore.Add(attachment.Hash);
        }

        return attachment.Hash;
    }

    private int ConsecutiveReplicates(IReadOnlyList<int> runs, int first, int series)
    {
        var count = 1;
        while (first + count < runs.Count && runs[first + count] == runs[first] + count
            && ledger.Locate(runs[first + count]).Series == series)
        {
            count++;
        }

        return count;
    }
}
