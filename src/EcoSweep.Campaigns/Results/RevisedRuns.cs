using EcoSweep.Campaigns.Encodings;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Results;

/// <summary>
/// Runs of one model that a journal holds from another revision only, and that must therefore be computed again.
/// </summary>
internal sealed record RevisedRuns(Model Model, int StoredRevision, long Count)
{
    /// <param name="campaign">The campaign, with this release's models.</param>
    /// <param name="manifests">Every manifest in the journal.</param>
    /// <param name="statuses">Reads the journal's finished runs, which is slow and seldom needed.</param>
    public static IReadOnlyList<RevisedRuns> Find(
        Campaign campaign, IEnumerable<byte[]> manifests, Func<IReadOnlyDictionary<RunId, StatusCode>> statuses)
    {
        var otherRevisions = manifests.SelectMany(ManifestEncoding.DecodeModels)
            .Where(stored => campaign.Models.Any(model => model.Name == stored.Name && model.Revision != stored.Revision))
            .Select(stored => (stored.Name, stored.Revision))
            .Distinct()
            .OrderByDescending(stored => stored.Revision)
            .ToLookup(stored => stored.Name, stored => stored.Revision);
        if (otherRevisions.Count == 0)
        {
            return [];
        }

        var finished = statuses();
        OrderedDictionary<(Model Model, int Revision), long> counts = [];
        for (var series = 0; series < campaign.Design.SeriesCount; series++)
        {
            var scenario = campaign.Scenario(series);
            var work = campaign.Series(series);
            var storedWork = otherRevisions[scenario.Model.Name]
                .Select(revision => (Revision: revision, Work: work with { Key = RecipeEncoding.Key(scenario, revision) }))
                .ToList();
            for (var step = 0; step < work.Replicates; step++)
            {
                var replicate = work.FirstReplicate + step;
                var found = storedWork.FindIndex(stored => finished.ContainsKey(stored.Work.Run(replicate)));
                if (found >= 0 && !finished.ContainsKey(work.Run(replicate)))
                {
                    var kind = (scenario.Model, storedWork[found].Revision);
                    counts[kind] = counts.GetValueOrDefault(kind) + 1;
                }
            }
        }

        return [.. counts.Select(entry => new RevisedRuns(entry.Key.Model, entry.Key.Revision, entry.Value))];
    }

    public override string ToString() =>
        $"Model {Model.Name} has {Numbers.Counted(Count, "run")} from revision {StoredRevision}, but is now at revision "
        + $"{Model.Revision}: {(StoredRevision < Model.Revision ? Model.RevisionReason : "this ecosweep is the older one")}.";
}
