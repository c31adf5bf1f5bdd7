using EcoSweep.Contracts;

namespace EcoSweep.Journal.Events;

/// <summary>A fact in the journal. <see cref="EventFormat"/> has its schema.</summary>
internal interface IJournalEvent;

/// <summary>
/// A coordinator began work. The manifest is empty when it is the same as the one before, or when it is stored in parts.
/// </summary>
internal sealed record ExecutionStarted(string Version, byte[] Manifest, DesignInParts? InParts = null) : IJournalEvent
{
    /// <summary>The manifest's hash, or null when it is the same as the one before.</summary>
    public string? Design => InParts?.Hash ?? (Manifest.Length > 0 ? DesignHash.Of(Manifest) : null);
}

/// <summary>A manifest's hash, and the numbers of the entries whose bytes make it up, in their order.</summary>
internal sealed record DesignInParts(string Hash, IReadOnlyList<long> Entries);

/// <summary>Some of a manifest's bytes. Later designs that have them too refer to this entry.</summary>
internal sealed record DesignPartStored(byte[] Bytes) : IJournalEvent;

/// <summary>A coordinator stopped early and in good order.</summary>
internal sealed record ExecutionStopped : IJournalEvent;

internal sealed record NodeJoined(MachineInfo Machine) : IJournalEvent;

/// <summary>The coordinator's own process is about to compute this run alone. If nothing follows, the run killed it.</summary>
internal sealed record RunIsolated(RunId Run) : IJournalEvent;

/// <summary>A batch of results. A result and the fact that its run is done cannot be stored apart.</summary>
internal sealed record ResultsRecorded(IReadOnlyList<RunRecord> Records) : IJournalEvent;

/// <summary>The head of a <see cref="ResultsRecorded"/>, which is all that resuming reads of it.</summary>
internal sealed record RunsDone(IReadOnlyList<(RunId Run, StatusCode Status)> Runs) : IJournalEvent;
