namespace EcoSweep.Contracts;

/// <summary>What a run gave. The payload (time, measures, survivors) is opaque to the cluster, and empty after a fault.</summary>
internal sealed record RunResult(StatusCode Status, long Steps, string Message, byte[] Payload);

/// <summary>A result as the journal keeps it, with what may differ between two executions.</summary>
internal sealed record RunRecord(RunId Run, RunResult Result, string Node, int Attempts, double Seconds);
