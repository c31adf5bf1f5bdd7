namespace EcoSweep.Ecology.Simulation;

/// <summary>How a run ended, and its natural values then; for a cycle, their averages over one period.</summary>
internal sealed record Ending(RunStatus Status, double Time, long Steps, double[] Natural)
{
    public double Period { get; init; } = double.NaN;

    /// <summary>Of a cycle, a state on it.</summary>
    public double[]? CycleState { get; init; }

    public string Message { get; init; } = "";

    /// <summary>A copy with one more sentence in its message, unless that is null.</summary>
    public Ending WithRemark(string? remark) => remark is null ? this : this with { Message = $"{Message} {remark}".Trim() };

    public Outcome ToOutcome() => new(Status) { Time = Time, Steps = Steps, Message = Message };

    public Outcome ToOutcome(StateRecorder? recorder) => recorder is null
        ? ToOutcome()
        : WithRemark(recorder.Misses(this) ? Remarks.UnreachedTimes : null).ToOutcome() with { States = recorder.Finish(this) };
}
