using System.Diagnostics;
using System.Runtime.InteropServices;
using Serilog;

namespace EcoSweep.Cli.Running;

/// <summary>Turns Ctrl-C, SIGTERM, SIGHUP and the time limit into one request to stop in good order.</summary>
internal sealed class StopRequest : IDisposable
{
    private static readonly TimeSpan MostMargin = TimeSpan.FromSeconds(60);

    /// <summary>A wrapper such as <c>dotnet run</c> passes on the Ctrl-C that this process has just had itself.</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(500);

    private readonly CancellationTokenSource _stop = new();
    private readonly Stopwatch _sinceStop = new();
    private readonly List<PosixSignalRegistration> _signals;
    private readonly ILogger _log;

    public StopRequest(TimeSpan? timeLimit, ILogger log)
    {
        _log = log;

        // .NET leaves a signal alone that was ignored at the start, as SIGHUP is under nohup.
        _signals = [On(PosixSignal.SIGINT), On(PosixSignal.SIGTERM), On(PosixSignal.SIGHUP)];
        if (timeLimit is { } limit)
        {
            _ = StopBeforeAsync(limit);
        }
    }

    public CancellationToken Token => _stop.Token;

    public void Dispose() => _signals.ForEach(signal => signal.Dispose());

    /// <summary>The limit counts from the start of the program, and its last twentieth is kept for writing the tables.</summary>
    private async Task StopBeforeAsync(TimeSpan limit)
    {
        var margin = limit / 20 < MostMargin ? limit / 20 : MostMargin;
        while (limit - margin - ProgramClock.Elapsed is { Ticks: > 0 } left)
        {
            // A single timer cannot wait for months.
            await Task.Delay(TimeSpan.FromSeconds(Math.Min(left.TotalSeconds + 0.001, 3600)));
        }

        Stop("the time limit is near");
    }

    private PosixSignalRegistration On(PosixSignal signal) => PosixSignalRegistration.Create(signal, OnSignal);

    private void OnSignal(PosixSignalContext signal)
    {
        // A second Ctrl-C ends the process at once, which loses no more than kill -9 does.
        signal.Cancel = signal.Signal != PosixSignal.SIGINT || _sinceStop.Elapsed < Echo;
        Stop(signal.Signal switch
        {
            PosixSignal.SIGINT => "interrupted",
            PosixSignal.SIGHUP => "the terminal has closed",
            _ => "told to terminate",
        });
    }

    private void Stop(string reason)
    {
        if (!_stop.IsCancellationRequested)
        {
            _sinceStop.Start();
            _log.Information("Stopping: {Reason:l}", reason);
            _ = _stop.CancelAsync();
        }
    }
}
