namespace EcoSweep.Ecology.Simulation.Cycles;

/// <summary>What an <see cref="OrbitSearch"/> saw ahead of the run.</summary>
/// <param name="Kind">How the search ended.</param>
/// <param name="State">The last state that it reached.</param>
/// <param name="Time">The time from the run's present to that state.</param>
internal sealed record Forecast(ForecastKind Kind, double[] State, double Time)
{
    /// <summary>Of a cycle, one period.</summary>
    public Round? Cycle { get; init; }

    /// <summary>What the oscillation does on the way.</summary>
    public Motion Motion { get; init; }

    /// <summary>How many rounds lead to that state.</summary>
    public double Rounds { get; init; }
}

internal enum ForecastKind
{
    /// <summary>The rounds do not follow one another closely enough to say anything.</summary>
    Unknown,

    StableCycle,
    NeutralCycle,

    /// <summary>The oscillation dies away.</summary>
    Faded,

    /// <summary>In the round from that state, a species falls below the floor.</summary>
    Extinction,

    /// <summary>No cycle comes before that state, and the search could go no further.</summary>
    Open,
}
