namespace EcoSweep.Cli.Running;

/// <summary>A <c>--time-limit</c>, counted from the start of the program. Its last twentieth is kept for ending.</summary>
internal sealed class TimeLimit
{
    private static readonly TimeSpan MostMargin = TimeSpan.FromSeconds(60);

    /// <summary>The runtime starts before the clock does, and exiting may have large unfinished files to remove.</summary>
    private static readonly TimeSpan ShortestExit = TimeSpan.FromSeconds(1);

    private readonly TimeSpan _margin;

    public TimeLimit(TimeSpan length)
    {
        Length = length;
        _margin = Shorter(length / 20, MostMargin);
        var forExit = _margin / 2 > ShortestExit ? _margin / 2 : Shorter(_margin, ShortestExit);
        Near = WaitUntilLeftAsync(_margin);
        Reached = WaitUntilLeftAsync(forExit);
    }

    public TimeSpan Length { get; }

    /// <summary>The time until <see cref="Near"/> completes.</summary>
    public TimeSpan LeftForWork => Length - _margin - ProgramClock.Elapsed;

    /// <summary>Completes when it is time to stop in good order.</summary>
    public Task Near { get; }

    /// <summary>Completes when there is only the time left for the process to exit.</summary>
    public Task Reached { get; }

    private static TimeSpan Shorter(TimeSpan first, TimeSpan second) => first < second ? first : second;

    private async Task WaitUntilLeftAsync(TimeSpan rest)
    {
        while (Length - rest - ProgramClock.Elapsed is { Ticks: > 0 } left)
        {
            // A single timer cannot wait for months.
            await Task.Delay(TimeSpan.FromSeconds(Math.Min(left.TotalSeconds + 0.001, 3600)));
        }
    }
}
