using EcoSweep.Numerics.Integration;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Settling;

/// <summary>A model's equations, with what <see cref="Settler"/> needs to know to follow them to their end.</summary>
/// <remarks>The state is in whatever variables integrate best. Natural values, one for each, are densities and means.</remarks>
internal interface IDynamics
{
    StiffSystem System { get; }

    /// <summary>Writes the starting state, without the species that start extinct.</summary>
    void Start(Block state);

    void ToNatural(Block state, Block natural);

    /// <summary>Takes the species that fell below the floor in the last step out of the system and its state.</summary>
    /// <returns>Whether there were any.</returns>
    bool RemoveExtinct(StiffIntegrator integrator);

    /// <summary>The largest relative change between two states, in anything that matters.</summary>
    double Movement(Block from, Block to);

    /// <summary>Whether an unknown belongs to a species that is too rare to matter, and no less so in the later state.</summary>
    bool Fades(int unknown, Block earlier, Block later);

    /// <summary>
    /// Looks for an equilibrium right beside the state. Moves the state onto a stable one, or off an unstable one.
    /// </summary>
    /// <param name="state">The present state.</param>
    /// <param name="timeLeft">Until the end time. At 0, rates that have vanished are enough.</param>
    Rest TestRest(Block state, double timeLeft);
}

/// <summary>The verdict on a state that has stopped moving. An unstable one comes with its fastest growing mode.</summary>
internal readonly record struct Rest(RestKind Kind, double GrowthRate = 0, double Modulus = 0)
{
    public static Rest Moving => new(RestKind.Moving);

    public static Rest Stable => new(RestKind.Stable);
}

internal enum RestKind
{
    Moving,
    Stable,
    Unstable,
}

/// <summary>A model's own reason to stop, asked at given times.</summary>
internal interface IStopRule
{
    double NextTime { get; }

    /// <returns>Why to stop, or null to go on.</returns>
    string? Check(ReadOnlySpan<double> natural);
}

/// <summary>How a run ended, and its natural values then; for a cycle, their averages over one period.</summary>
internal sealed record Ending(RunStatus Status, double Time, long Steps, double[] Natural)
{
    public double Period { get; init; } = double.NaN;

    public string Message { get; init; } = "";

    public Outcome ToOutcome() => new(Status) { Time = Time, Steps = Steps, Message = Message };
}
