using System.Text.RegularExpressions;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Reading;
using EcoSweep.Campaigns.Text;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Simulation.Recording;

namespace EcoSweep.Campaigns.Tests;

public sealed class DocumentationTests
{
    private static readonly string Page = File.ReadAllText(Repository.File("docs/reference/campaigns.md"));

    [Fact]
    public void The_examples_of_the_campaign_reference_load_with_the_stated_sizes()
    {
        using var folder = new ScratchFolder();
        var (campaigns, tables) = (Blocks("toml"), Blocks("csv"));
        folder.Write("runs.csv", tables[0]);
        folder.Write("start.csv", tables[1]);

        var designs = campaigns[..3].Select(text => CampaignFile.Load(folder.Write("c.toml", text)).Design);

        Assert.Equal([(22, 880), (3, 3), (2, 3)], designs.Select(design => (design.CellCount, design.RunCount)));
        Assert.Contains("22 cells and 880 runs", Page, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("Runs", Limits.Runs)]
    [InlineData("Cells, before exclusions", Limits.Cells)]
    [InlineData("Factors", Limits.Factors)]
    [InlineData("Overrides; exclusions", Limits.Rules)]
    [InlineData("The campaign file", Limits.CampaignBytes >> 20)]
    [InlineData("A table", Limits.TableBytes >> 20)]
    public void The_stated_limits_are_the_real_ones(string what, int limit) =>
        Assert.Contains($"| {what} | {Numbers.Grouped(limit)} ", Page, StringComparison.Ordinal);

    [Theory]
    [InlineData("The file", ModelLimits.Characters, ModelLimits.Statements)]
    [InlineData("A statement; a name", ModelLimits.StatementCharacters, ModelLimits.NameLength)]
    [InlineData("Sets; indices of one name", ModelLimits.Sets, ModelLimits.Indices)]
    [InlineData("Nesting", ModelLimits.Depth, 2 * ModelLimits.Depth)]
    [InlineData("Compiling", ModelLimits.CompilingSteps, ModelLimits.Operations)]
    [InlineData("Members of a set; states", ModelLimits.Members, ModelLimits.States)]
    [InlineData("Entries of all arrays", ModelLimits.ArrayEntries)]
    [InlineData("Recorded values", RecordTimes.MostValues)]
    public void The_stated_limits_of_model_files_are_the_real_ones(string what, params int[] limits)
    {
        var row = File.ReadLines(Repository.File("docs/reference/equations.md"))
            .Single(line => line.StartsWith($"| {what}", StringComparison.Ordinal));

        Assert.All(limits, limit => Assert.Matches($" {Numbers.Grouped(limit)}[ ;]", row));
    }

    private static string[] Blocks(string language) =>
        [.. Regex.Matches(Page, $"```{language}\n(.*?)```", RegexOptions.Singleline).Select(match => match.Groups[1].Value)];
}
