using EcoSweep.Campaigns.Reading;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tests.ModelFiles;

/// <summary>A folder with a model whose measures show its inputs.</summary>
internal sealed class Web : IDisposable
{
    public const string Text = """
        # Shows what it is given.
        set plants: p, q
        set animals: a
        parameter scale = 1
        parameter A[p, q] = -1
        parameter links[p, a] = -1
        parameter cube[p, q, a] = -1
        parameter g[p] = -1
        parameter G[p] = -1
        density P[p] = 1
        dP[p]/dt = 0
        measure seen_A[p, q] = scale * A[p, q]
        measure seen_links[p, a] = links[p, a]
        measure seen_cube[p, q, a] = cube[p, q, a]
        measure seen_g[p] = g[p]
        measure seen_G[p] = G[p]
        """;

    public Web() => Files.Write("web.model", Text);

    public ScratchFolder Files { get; } = new();

    public Campaign Load(string toml, string model = "model = 'web.model'") =>
        CampaignFile.Load(Files.Write("c.toml", $"{model}\n{toml}"));

    public string Refusal(string toml, string model = "model = 'web.model'") =>
        Assert.ThrowsAny<BadInputException>(() => Load(toml, model)).Message.Replace(Files.Root + "/", "");

    /// <summary>What each run saw of a parameter, read back through the manifest: its members, and then its numbers.</summary>
    public static string[] Seen(Campaign campaign, string parameter)
    {
        using var results = campaign.Results(campaign.Compute(Model.All));
        return [.. results.Runs().Select(run => Spell(run.Course.States.Single(state => state.Variable == $"seen_{parameter}")))];

        static string Spell(StateValues state) =>
            $"{string.Join(" by ", state.Members.Select(names => string.Join(' ', names)))}: {string.Join(' ', state.Values)}";
    }

    public void Dispose() => Files.Dispose();
}
