using EcoSweep.Contracts;

namespace EcoSweep.Journal.Events;

/// <summary>A fact in the journal. <see cref="EventFormat"/> has its schema.</summary>
internal interface IJournalEvent;

/// <summary>A coordinator began work. The manifest is empty when it is the same as the one before.</summary>
internal sealed record ExecutionStarted(string Version, byte[] Manifest) : IJournalEvent;

/// <summary>A coordinator stopped early and in good order.</summary>
internal sealed record ExecutionStopped : IJournalEvent;

internal sealed record NodeJoined(MachineInfo Machine) : IJournalEvent;

/// <summary>The coordinator's own process is about to compute this run alone. If nothing follows, the run killed it.</summary>
internal sealed record RunIsolated(RunId Run) : IJournalEvent;

/// <summary>A batch of results. A result and the fact that its run is done cannot be stored apart.</summary>
internal sealed record ResultsRecorded(IReadOnlyList<RunRecord> Records) : IJournalEvent;

/// <summary>The head of a <see cref="ResultsRecorded"/>, which is all that resuming reads of it.</summary>
internal sealed record RunsDone(IReadOnlyList<(RunId Run, StatusCode Status)> Runs) : IJournalEvent;
