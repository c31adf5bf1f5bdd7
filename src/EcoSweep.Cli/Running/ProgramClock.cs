using System.Diagnostics;

namespace EcoSweep.Cli.Running;

/// <summary>The time since this program began. Its process may be far older, if a script has waited and then become it.</summary>
internal static class ProgramClock
{
    private static readonly Stopwatch Clock = new();

    public static TimeSpan Elapsed => Clock.Elapsed;

    public static void Start() => Clock.Start();
}
