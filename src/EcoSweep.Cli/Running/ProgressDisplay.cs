using System.Diagnostics;
using EcoSweep.Cli.Terminal;
using EcoSweep.Cli.Watching;
using EcoSweep.Cluster.Hosting;
using EcoSweep.Files;

namespace EcoSweep.Cli.Running;

/// <summary>Follows a run: a bar on a terminal, plain lines in a file, and the snapshot that <c>status</c> reads.</summary>
internal sealed class ProgressDisplay(Screen screen, ProgressFile snapshot, bool quiet)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan ShortestGap = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LongestGap = TimeSpan.FromSeconds(60);

    public async Task FollowAsync(CampaignRun run, Task running)
    {
        var clock = Stopwatch.StartNew();
        var nextLine = ShortestGap;
        while (await Task.WhenAny(running, Task.Delay(Interval)) != running)
        {
            var asking = run.ProgressAsync();
            if (await Task.WhenAny(running, asking) == running || await asking is not { } progress)
            {
                continue;
            }

            snapshot.Write(StatusJson.Line(new Status(progress, CampaignState.Running)));
            if (!quiet && screen.IsTerminal)
            {
                screen.Show(ProgressText.Bar(progress, Screen.Width));
            }
            else if (!quiet && clock.Elapsed >= nextLine)
            {
                // Lines thin out, so that a week's job does not leave a huge log.
                nextLine = clock.Elapsed + TimeSpan.FromTicks(
                    Math.Clamp(clock.Elapsed.Ticks / 4, ShortestGap.Ticks, LongestGap.Ticks));
                screen.Say(ProgressText.Line(progress));
            }
        }

        screen.Show([]);
    }
}
