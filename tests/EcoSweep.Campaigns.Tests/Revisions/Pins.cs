using System.Security.Cryptography;
using EcoSweep.Campaigns.Encodings;
using EcoSweep.Campaigns.Reading;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tests.Revisions;

/// <summary>What a revision stands for, as lines of text that each start with their model's name.</summary>
internal sealed class Pins(string[] lines)
{
    public const string Folder = "tests/EcoSweep.Campaigns.Tests/Revisions/Fixtures";

    public string[] Lines => lines;

    public IEnumerable<string> Models => lines.Select(line => line.Split(' ')[0]).Distinct();

    public static Pins Read(string name) => new(File.ReadAllLines(Repository.File($"{Folder}/{name}")));

    /// <summary>From this build's models.</summary>
    public static Pins Compute()
    {
        var campaign = CampaignFile.Load(Repository.EveryModel);
        var models = Model.All.Union(campaign.Runs().Select(run => campaign.Scenario(run.Series).Model));
        return new([.. models.SelectMany(model => Describe(model, campaign).Select(line => $"{model.Name} {line}"))]);
    }

    public string[] Of(string model, string kind = "") =>
        [.. lines.Where(line => line.StartsWith($"{model} {kind}", StringComparison.Ordinal))];

    public int Revision(string model) => int.Parse(Of(model, "revision").Single().Split(' ')[^1], provider: null);

    private static IEnumerable<string> Describe(Model model, Campaign campaign)
    {
        yield return $"revision {model.Revision}";
        foreach (var parameter in model.Parameters)
        {
            yield return $"default {parameter.Name} = {parameter.Default?.ToString() ?? "none"}";
        }

        foreach (var run in campaign.Runs().Where(run => campaign.Scenario(run.Series).Model == model))
        {
            var runner = new ModelExecutor().Prepare(campaign.Recipe(run.Series));
            var result = runner.Compute(run.Replicate);
            var bytes = Convert.ToHexStringLower(SHA256.HashData(result.Payload), 0, 16);
            yield return $"run {campaign.Design.Describe(run.Cell)}: {run.Id} {result.Status.ToStatus()} {result.Steps} {bytes}";
        }
    }
}
