namespace EcoSweep.Ecology.Simulation.Cycles;

/// <summary>What a run that has not settled is doing.</summary>
internal enum Motion
{
    Drifting,
    Widening,
    Fading,
    OscillatingOverDrift,
    Irregular,

    /// <summary>Irregular, with neighbouring paths seen to part exponentially.</summary>
    Chaotic,

    /// <summary>Oscillating, with too few rounds to say more.</summary>
    Oscillating,
}

internal static class Motions
{
    /// <summary>A range must change by this factor from part to part to count as a trend.</summary>
    private const double LeastTrend = 1.02;

    /// <summary>Widening or fading, if each range is clearly larger, or each smaller, than the one before.</summary>
    public static Motion? Trend(double[] ranges)
    {
        var ratios = ranges.Zip(ranges.Skip(1), (before, after) => after / before).ToArray();
        if (ratios.All(ratio => ratio > LeastTrend))
        {
            return Motion.Widening;
        }

        return ratios.All(ratio => ratio < 1 / LeastTrend) ? Motion.Fading : null;
    }

    public static string Describe(this Motion motion) => motion switch
    {
        Motion.Drifting => "Still drifting.",
        Motion.Widening => "Still oscillating ever more widely.",
        Motion.Fading => "Still oscillating, though the swings are fading.",
        Motion.OscillatingOverDrift => "Still oscillating, and drifting slowly from round to round.",
        Motion.Irregular => "Still irregular: it oscillates, and no period was found. A tighter rtol or more steps may find one.",
        Motion.Chaotic => "Still irregular: it oscillates without repeating itself, as in chaos.",
        Motion.Oscillating => "Still oscillating, with too few rounds to tell how it goes on.",
        _ => throw new ArgumentOutOfRangeException(nameof(motion)),
    };
}
