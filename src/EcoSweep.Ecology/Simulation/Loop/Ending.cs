using EcoSweep.Ecology.Simulation.Populations;

namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>How a run ended, and the value in each slot then; for a cycle, its average over one period.</summary>
internal sealed record Ending(RunStatus Status, double Time, long Steps, double[] Values)
{
    /// <summary>The last state; of a cycle, one on it.</summary>
    public required Snapshot Last { get; init; }

    /// <summary>
    /// Of a settled run, where its own steps stopped: a little short of its equilibrium, or on the way to its cycle.
    /// </summary>
    public Snapshot? LeftOff { get; init; }

    /// <summary>Of a settled run, the slots of the levels that were on their way to 0.</summary>
    public int[] VanishingSlots { get; init; } = [];

    /// <summary>
    /// Of a cycle, the first slot whose value plainly oscillates; null if its last state is where that is highest.
    /// </summary>
    public int? OscillatingSlot { get; init; }

    /// <summary>Of a cycle whose phase generations or forcing fix, a time at which it is in its last state.</summary>
    public double? PeriodStart { get; init; }

    /// <summary>
    /// Of a cycle, the largest Lyapunov exponent, or NaN if that is unknown. It is 0 unless the phase is fixed.
    /// </summary>
    public double CycleExponent { get; init; }

    public bool HasSettled => Status is RunStatus.Equilibrium or RunStatus.Cycle;

    public double Period { get; init; } = double.NaN;

    /// <summary>Of an equilibrium, the largest real part in the Jacobian of what persists.</summary>
    public double LeadingEigenvalue { get; init; } = double.NaN;

    public string Message { get; init; } = "";

    /// <summary>A copy with one more sentence in its message, unless that is null.</summary>
    public Ending WithRemark(string? remark) => remark is null ? this : this with { Message = $"{Message} {remark}".Trim() };

    /// <summary>The same for several, each once.</summary>
    public Ending WithRemarks(ReadOnlySpan<string?> remarks)
    {
        var described = this;
        for (var at = 0; at < remarks.Length; at++)
        {
            described =
                remarks[at] is null || remarks[..at].Contains(remarks[at]) ? described : described.WithRemark(remarks[at]);
        }

        return described;
    }

    public Outcome ToOutcome() => new(Status) { Time = Time, Steps = Steps, Message = Message };
}
