using System.Collections.Concurrent;
using System.Globalization;

namespace EcoSweep.EndToEnd.Tests.Faults;

/// <summary>A campaign that takes a given processor time on this machine, and the tables of a local run of it.</summary>
internal sealed record TimedCampaign(string Text, string[] Tables)
{
    private static readonly Lazy<Task<double>> SecondsPerReplicate = new(CalibrateAsync);
    private static readonly ConcurrentDictionary<int, Task<TimedCampaign>> BySeconds = [];

    public static Task<TimedCampaign> OfAsync(int seconds) => BySeconds.GetOrAdd(seconds, RunLocallyAsync);

    private static string TextFor(int replicates) =>
        $"replicates = {replicates}\n[factors]\nmodel = ['evo', 'hier']\nomega = [0.1, 0.2, 0.5]\n";

    private static async Task<TimedCampaign> RunLocallyAsync(int seconds)
    {
        var text = TextFor((int)(seconds / await SecondsPerReplicate.Value) + 1);
        using var here = new Workspace();
        here.Files.Write("c.toml", text);
        await here.SucceedAsync("run", "c.toml", "--out", "out");
        return new TimedCampaign(text, here.Tables("out"));
    }

    /// <summary>Leaves out each cell's first runs, which include time spent on compiling.</summary>
    private static async Task<double> CalibrateAsync()
    {
        const int Replicates = 60, LeftOut = 20;
        using var here = new Workspace();
        here.Files.Write("c.toml", TextFor(Replicates));
        await here.SucceedAsync("run", "c.toml", "--out", "out", "--workers", "1");
        var seconds = File.ReadLines(here.Files["out/timings.csv"]).Skip(1)
            .Where((_, row) => row % Replicates >= LeftOut)
            .Sum(line => double.Parse(line.Split(',')[3], CultureInfo.InvariantCulture));
        return seconds / (Replicates - LeftOut);
    }
}
