namespace EcoSweep.EndToEnd.Tests.Folders;

/// <summary>A table that cannot be replaced, as when a spreadsheet has it open on Windows.</summary>
public sealed class HeldTableTests : IDisposable
{
    private readonly Workspace _here = new();

    public void Dispose() => _here.Dispose();

    [Theory]
    [InlineData("species.csv")]
    [InlineData("provenance.json", Traits = [Group, Slow])]
    public async Task The_folder_does_not_look_whole_until_the_tables_are_written_again(string held)
    {
        await _here.AddSmallResultsAsync();
        _here.Files.Write("c.toml", File.ReadAllText(_here.Files["small.toml"]).Replace("[0.1, 0.25]", "[0.25]"));
        await _here.ImitateAsync("IMITATED_HELD_FILE", held);

        var errors = (await _here.RunAsync("run", "c.toml", "--out", "out")).Expect(1).Errors;

        Assert.Contains($"out/{held} cannot be replaced, so the files beside it are not a whole set", errors);
        Assert.Contains("do not belong together", File.ReadAllText(_here.Files["out/PARTIAL.txt"]));
        Assert.Equal(held == "provenance.json", File.Exists(_here.Files["out/provenance.json"]));
        Assert.Empty(Directory.GetFiles(_here.Files["out"], "*.tmp"));
        Assert.Equal("stopped", await _here.StateAsync());

        _here.Environment.Clear();
        await _here.SucceedAsync("export", "out");

        Assert.False(File.Exists(_here.Files["out/PARTIAL.txt"]));
        Assert.Equal(7, File.ReadLines(_here.Files["out/runs.csv"]).Count());
        Assert.Equal("complete", await _here.StateAsync());
    }
}
