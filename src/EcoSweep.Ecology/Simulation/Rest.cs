using System.Numerics;

namespace EcoSweep.Ecology.Simulation;

/// <summary>The verdict on a state that has stopped moving.</summary>
internal readonly record struct Rest(RestKind Kind)
{
    public static Rest Moving => new(RestKind.Moving);

    public bool IsEquilibrium => Kind is RestKind.Stable or RestKind.Neutral;

    /// <summary>Of an unstable state, the mode that grows fastest.</summary>
    public Complex GrowingMode { get; init; }

    /// <summary>See <see cref="Modes.FastestLastingOscillation"/>; 0 where the modes were not looked at.</summary>
    public double LastingOscillation { get; init; }
}

internal enum RestKind
{
    Moving,
    Stable,

    /// <summary>Right on a centre, around which a disturbance would circle for ever.</summary>
    Neutral,

    Unstable,
}
