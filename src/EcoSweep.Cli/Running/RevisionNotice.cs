using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Results;
using EcoSweep.Contracts;
using EcoSweep.Journal;
using EcoSweep.Journal.Stores;

namespace EcoSweep.Cli.Running;

/// <summary>Tells why runs that a folder already holds are computed again.</summary>
internal static class RevisionNotice
{
    /// <summary>For <c>plan</c>, while the old tables can still be had.</summary>
    public static void BeforeRunning(Campaign campaign, IEnumerable<byte[]> manifests, Dictionary<RunId, StatusCode> statuses) =>
        Print(
            RevisedRuns.Find(campaign, manifests, () => statuses),
            "`ecosweep run` will compute those runs again and replace the tables. "
            + "Until then, `ecosweep export` gives the old ones.");

    /// <summary>For <c>run</c>. The store must be prepared.</summary>
    public static void WhenRunning(Campaign campaign, JournalStore store)
    {
        try
        {
            using var journal = new JournalReader(store);
            Print(
                RevisedRuns.Find(campaign, journal.Manifests(), journal.Statuses),
                "Those runs are computed again, so that the tables never mix revisions.");
        }
        catch (StoreException error) when (error.IsEmpty)
        {
            // A new journal has nothing to revise.
        }
    }

    private static void Print(IReadOnlyList<RevisedRuns> revised, string consequence)
    {
        if (revised.Count > 0)
        {
            Console.Error.WriteLine(string.Join('\n', [.. revised.Select(runs => runs.ToString()), consequence]));
        }
    }
}
