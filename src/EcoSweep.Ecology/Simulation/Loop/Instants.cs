namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>Times that only rounding tells apart are one time, as 3 × 0.7 and 2.1 are.</summary>
internal static class Instants
{
    /// <summary>The latest time that is still the same as this one.</summary>
    public static double Latest(double time) => time * (1 + 2e-15);

    /// <summary>No earlier time has this one among those that are the same.</summary>
    public static double Earliest(double time) => time * (1 - 4e-15);
}
