using System.Text.Json;

namespace EcoSweep.EndToEnd.Tests.Platforms;

/// <summary>What a process left after running a small campaign of every model: tables, vector width and machine code.</summary>
internal sealed record EveryModelRun(string[] Tables, int Lanes, bool InHardware, JitListing Listing)
{
    /// <summary>By this build, with no switches.</summary>
    public static Lazy<Task<EveryModelRun>> Native { get; } = new(() => RunAsync([Tool.Executable], []));

    /// <param name="command">The tool, after any program that it runs under.</param>
    /// <param name="environment">Further variables.</param>
    public static async Task<EveryModelRun> RunAsync(string[] command, Dictionary<string, string> environment)
    {
        using var here = new Workspace();

        // One worker, since two threads would write their listings into one another.
        var tool = here.StartWith(
            JitListing.Request("listing.txt").Concat(environment),
            [.. command, "run", Repository.EveryModel, "--out", "out", "--workers", "1"]);
        (await tool.EndAsync()).Expect(0);

        var vectors = File.ReadLines(Directory.GetFiles(here.Files["out/logs"]).Single())
            .Select(line => JsonElement.Parse(line))
            .Single(entry => entry.TryGetProperty(nameof(Lanes), out _));
        return new(
            here.Tables("out"),
            vectors.GetProperty(nameof(Lanes)).GetInt32(),
            vectors.GetProperty(nameof(InHardware)).GetBoolean(),
            new JitListing(here.Files["listing.txt"]));
    }

    /// <summary>Fails unless every hot loop ran, with no needless call and in registers of this run's width.</summary>
    public void AssertTuned(bool isArm)
    {
        var register = isArm ? @"fmla\s+v\d+\.2d" : $@"vfmadd\d+pd\s+{Lanes switch { 8 => "zmm", 4 => "ymm", _ => "xmm" }}";
        Assert.False(Listing.Missing.Any(), $"every-model.toml does not reach {string.Join(", ", Listing.Missing)}");
        var calls = Listing.CallsThatShouldBeInlined().Distinct().ToArray();
        Assert.True(calls.Length == 0, string.Join('\n', calls));
        Assert.Matches(register, Listing.CodeOf("EcoSweep.Numerics.Linear.DenseLu:Solve"));
    }
}
