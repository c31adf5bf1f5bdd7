using EcoSweep.Campaigns.Reading;

namespace EcoSweep.EndToEnd.Tests.Upgrading;

/// <summary>What a release had, every later one has. <see cref="EarlierReleaseTests"/> checks the pins themselves.</summary>
public sealed class SurfaceTests : IDisposable
{
    private static readonly string[] Releases = ["0.1.0", "0.2.0"];

    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Fact]
    [Trait(Group, Slow)]
    public async Task Every_released_command_option_model_parameter_column_key_and_route_is_still_there() =>
        Assert.Empty(Releases.SelectMany(Surface.Pinned).Except(await new Surface(_here, Tool.Executable).ReadAsync()));

    [Theory]
    [InlineData("crossed-0.1.0", 20, 40)]
    [InlineData("tables-0.1.0", 2, 2)]
    [InlineData("crossed-0.2.0", 3, 3)]
    [InlineData("tables-0.2.0", 2, 2)]
    public void Every_released_key_of_a_campaign_is_still_read(string name, int cells, int runs)
    {
        var design = CampaignFile.Load(Repository.File($"{Surface.Folder}/every-key/{name}.toml")).Design;

        Assert.Equal((cells, runs), (design.CellCount, design.RunCount));
    }
}
