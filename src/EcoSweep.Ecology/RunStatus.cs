namespace EcoSweep.Ecology;

/// <summary>How a run ended. Journals store these numbers, so they never change.</summary>
public enum RunStatus
{
    /// <summary>A stable equilibrium that no rare species can invade, or the answer of a model without time.</summary>
    Equilibrium = 0,

    /// <summary>A stable or neutral periodic orbit; results are averages over its shortest period.</summary>
    Cycle = 1,

    /// <summary>
    /// At the end time. The message says what was still moving, unless the equations use time and so run until then.
    /// </summary>
    EndTime = 2,

    /// <summary>Still moving when the steps were used up; the message says how.</summary>
    StepLimit = 3,

    /// <summary>No answer; the message says why.</summary>
    Failed = 4,
}

internal static class RunStatusNames
{
    /// <summary>The spelling in tables, logs and JSON.</summary>
    public static string Name(this RunStatus status) => status switch
    {
        RunStatus.Equilibrium => "equilibrium",
        RunStatus.Cycle => "cycle",
        RunStatus.EndTime => "end_time",
        RunStatus.StepLimit => "step_limit",
        RunStatus.Failed => "failed",
        _ => throw new ArgumentOutOfRangeException(nameof(status)),
    };
}
