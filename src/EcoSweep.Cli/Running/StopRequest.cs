using System.Diagnostics;
using System.Runtime.InteropServices;
using Serilog;

namespace EcoSweep.Cli.Running;

/// <summary>Turns Ctrl-C, SIGTERM, SIGHUP and the time limit into one request to stop in good order.</summary>
internal sealed class StopRequest : IDisposable
{
    /// <summary>A wrapper such as <c>dotnet run</c> passes on the Ctrl-C that this process has just had itself.</summary>
    private static readonly TimeSpan Echo = TimeSpan.FromMilliseconds(500);

    private readonly CancellationTokenSource _stop = new();
    private readonly Stopwatch _sinceStop = new();
    private readonly List<PosixSignalRegistration> _signals;
    private readonly ILogger _log;

    public StopRequest(TimeLimit? limit, ILogger log)
    {
        _log = log;

        // .NET leaves a signal alone that was ignored at the start, as SIGHUP is under nohup.
        _signals = [On(PosixSignal.SIGINT), On(PosixSignal.SIGTERM), On(PosixSignal.SIGHUP)];
        if (limit is not null)
        {
            _ = StopWhenNearAsync(limit);
        }
    }

    public CancellationToken Token => _stop.Token;

    public void Dispose() => _signals.ForEach(signal => signal.Dispose());

    public void Stop(string reason)
    {
        if (!_stop.IsCancellationRequested)
        {
            _sinceStop.Start();
            _log.Information("Stopping: {Reason:l}", reason);
            _ = _stop.CancelAsync();
        }
    }

    private async Task StopWhenNearAsync(TimeLimit limit)
    {
        await limit.Near;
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
}
