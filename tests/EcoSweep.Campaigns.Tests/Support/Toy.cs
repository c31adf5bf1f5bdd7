using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Reading;
using EcoSweep.Campaigns.Results;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Testing;

/// <summary>Campaigns over the toy models.</summary>
internal static class Toy
{
    public static Campaign Parse(string toml) => CampaignFile.Parse(toml, ToyModel.Catalogue);

    public static IReadOnlyList<Mistake> Mistakes(string toml) => Assert.Throws<MistakesException>(() => Parse(toml)).Mistakes;

    /// <summary>Writes a campaign and its tables, and loads it.</summary>
    public static Campaign Load(this ScratchFolder folder, string? runs = null, string? species = null, string toml = "")
    {
        toml += "\n[tables]\n";
        foreach (var (role, text) in new[] { ("runs", runs), ("species", species) }.Where(table => table.Item2 is not null))
        {
            folder.Write($"{role}.csv", text);
            toml += $"{role} = \"{role}.csv\"\n";
        }

        return CampaignFile.Load(folder.Write("c.toml", toml), ToyModel.Catalogue);
    }

    public static List<RunId> Ids(this Campaign campaign) => [.. campaign.Runs().Select(run => run.Id)];

    public static List<string> Cells(this Campaign campaign) =>
        [.. Enumerable.Range(0, campaign.Design.CellCount).Select(campaign.Design.Describe)];

    /// <summary>What a journal would hold after the campaign, each distinct run once.</summary>
    public static List<RunRecord> Compute(this Campaign campaign, IReadOnlyList<Model>? models = null)
    {
        var executor = new ModelExecutor(models ?? ToyModel.Catalogue);
        var work = from index in Enumerable.Range(0, campaign.SeriesCount)
                   let series = campaign.Series(index)
                   from replicate in Enumerable.Range(series.FirstReplicate, series.Replicates)
                   select (Id: series.Run(replicate), Series: index, Replicate: replicate);
        return [.. work.DistinctBy(run => run.Id).Select(run =>
            new RunRecord(
                run.Id, executor.Prepare(campaign.Recipe(run.Series)).Compute(run.Replicate), "node", 1, 0.5))];
    }

    /// <summary>The results as they are read back through the manifest.</summary>
    public static CampaignResults Results(this Campaign campaign, IEnumerable<RunRecord>? records = null) =>
        new(Campaign.FromManifest(campaign.Manifest, ToyModel.Catalogue), records ?? campaign.Compute(), []);
}
