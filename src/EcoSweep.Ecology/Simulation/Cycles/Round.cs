namespace EcoSweep.Ecology.Simulation.Cycles;

/// <param name="State">Where a round of an orbit starts.</param>
/// <param name="Heading">Roughly the direction of motion there.</param>
/// <param name="Period">Roughly how long the round will take.</param>
/// <param name="Crossings">How often it will cross the plane through its start.</param>
internal sealed record RoundStart(double[] State, double[] Heading, double Period, int Crossings);

/// <summary>One round of an orbit: from a state, back to the plane through that state.</summary>
internal sealed record Round(RoundStart Start, RoundStart End)
{
    public double Period => End.Period;

    /// <summary>The unknowns that must come back for the orbit to be closed.</summary>
    public required int[] Returning { get; init; }

    /// <summary>See <see cref="PoincareSection.Units"/>.</summary>
    public required double[] Units { get; init; }

    public required double[] Normal { get; init; }

    /// <summary>The highest value of each unknown less the lowest.</summary>
    public required double[] Ranges { get; init; }

    public required double Extent { get; init; }

    public required double Miss { get; init; }

    /// <summary>The time, and the miss, of each crossing before the last.</summary>
    public required IReadOnlyList<(double Time, double Miss)> EarlierCrossings { get; init; }

    /// <summary>The vanishing levels that sank in it, and need not come back.</summary>
    public required int[] Sinking { get; init; }

    /// <summary>The scale against which errors count: the extent of a small orbit, and one unit for a large one.</summary>
    public double Scale => Math.Min(1, Extent);

    /// <summary>How much an unknown changed in the round.</summary>
    public double Change(int unknown) => End.State[unknown] - Start.State[unknown];
}
