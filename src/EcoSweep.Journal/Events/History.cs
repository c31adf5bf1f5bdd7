using EcoSweep.Contracts;

namespace EcoSweep.Journal.Events;

/// <summary>What a coordinator learns from the journal before it resumes.</summary>
internal sealed class History
{
    private RunId? _isolated;
    private bool _hasWorkers;
    private long _entries;

    /// <summary>The hash of the manifest that was run last.</summary>
    public string? Design { get; private set; }

    /// <summary>The number of the entry that holds each part of a design, by the part's hash.</summary>
    public Dictionary<string, long> DesignParts { get; } = [];

    /// <summary>The release that began work last.</summary>
    public string Version { get; private set; } = "";

    public Dictionary<RunId, StatusCode> Statuses { get; } = [];

    /// <summary>How many of the latest executions had workers, and died without recording a single result.</summary>
    public int FruitlessCrashes { get; private set; }

    /// <summary>How often the coordinator's process died while it computed a run alone.</summary>
    public Dictionary<RunId, int> Kills { get; } = [];

    public void Apply(IJournalEvent fact)
    {
        _entries++;
        switch (fact)
        {
            case DesignPartStored part:
                DesignParts[DesignHash.Of(part.Bytes)] = _entries;
                break;
            case ExecutionStarted started:
                Design = started.Design ?? Design;
                Version = started.Version;
                _isolated = null;
                _hasWorkers = false;
                break;
            case NodeJoined { Machine.Workers: > 0 } when !_hasWorkers:
                _hasWorkers = true;
                FruitlessCrashes++;
                break;
            case RunIsolated isolated:
                Acquit();
                _isolated = isolated.Run;
                Kills[isolated.Run] = Kills.GetValueOrDefault(isolated.Run) + 1;
                break;
            case ExecutionStopped:
                Acquit();
                FruitlessCrashes = 0;
                break;
            case RunsDone done:
                FruitlessCrashes = 0;
                foreach (var (run, status) in done.Runs)
                {
                    Statuses[run] = status;
                    Kills.Remove(run);
                }

                break;
        }
    }

    /// <summary>The process outlived the last isolated run.</summary>
    private void Acquit()
    {
        if (_isolated is { } run && Kills.TryGetValue(run, out var kills))
        {
            Kills[run] = kills - 1;
        }

        _isolated = null;
    }
}
