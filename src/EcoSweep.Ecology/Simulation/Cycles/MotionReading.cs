using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Cycles;

/// <summary>One unknown's extremes in each part, in its unit.</summary>
internal sealed record Course(double[] Lowest, double[] Highest, double Turns, double Travel)
{
    public double Range { get; } = Highest.Max() - Lowest.Min();

    /// <summary>The way from one turn to the next that the errors of the steps can make.</summary>
    public double Jitter { get; init; }

    /// <summary>Jitter on a slope has turns too, but little travel between them.</summary>
    public bool Oscillates => Travel > 4 * Range && Travel > Turns * Jitter;

    /// <summary>Swings around one place that each dwarf the last add up to little travel, too.</summary>
    public bool WidensFast => Turns >= MotionReading.Parts && GoesBack && !Drifts
        && Ranges.Zip(Ranges.Skip(1)).All(pair => pair.Second > 2 * pair.First);

    /// <summary>A rise out of the steps' noise, as ahead of a front, has turns but never goes back.</summary>
    public bool GoesBack => Travel > 1.001 * Range;

    public double[] Ranges => [.. Highest.Zip(Lowest, (highest, lowest) => highest - lowest)];

    /// <summary>Whether the last part lies wholly to one side of the first.</summary>
    public bool Drifts => Lowest[^1] > Highest[0] || Highest[^1] < Lowest[0];
}

/// <summary>Says from a <see cref="MotionLog"/> what a run was still doing at its end.</summary>
internal static class MotionReading
{
    /// <summary>The latest stretches are compared in this many parts. The first hold the transient.</summary>
    public const int Parts = 4;

    /// <summary>A trend shows within a few rounds. Irregularity takes more, since a transient looks like it.</summary>
    private const int TurnsToJudge = 3 * Parts, TurnsOfIrregularity = 10 * Parts;

    public static Motion Judge(MotionLog log, Block state, double tolerance)
    {
        if (log.Count <= Parts + 1)
        {
            return Motion.Drifting;
        }

        var perPart = (log.Count - 1) / (Parts + 1);
        var courses = log.Courses(state, Parts, perPart);

        // Swings that widen very fast make few rounds, so those are also looked for in longer parts.
        if (AreWideningFast(courses) || AreWideningFast(log.Courses(state, Parts - 1, (log.Count - 1) / (Parts - 1))))
        {
            return Motion.Widening;
        }

        var leastRange = 0.01 * courses.Select(course => course.Range).DefaultIfEmpty().Max();
        var widest = courses.Where(course => course.Oscillates && course.Range > leastRange).MaxBy(course => course.Range);
        if (widest is null)
        {
            return Motion.Drifting;
        }

        if (widest.Turns < TurnsToJudge)
        {
            return Motion.Oscillating;
        }

        // The errors of many steps slowly damp an oscillation that should keep its size.
        var errorOfSteps = 0.1 * tolerance * log.StretchSteps * perPart * Parts;
        var trend = Math.Abs(widest.Ranges[^1] - widest.Ranges[0]) > errorOfSteps ? Motions.Trend(widest.Ranges) : null;
        var withoutTrend = widest.Turns < TurnsOfIrregularity ? Motion.Oscillating : Motion.Irregular;
        return trend ?? (courses.Any(course => course.Drifts) ? Motion.OscillatingOverDrift : withoutTrend);
    }

    /// <summary>In any community one species may dip and come back. In a heteroclinic cycle they take turns.</summary>
    private static bool AreWideningFast(List<Course> courses) =>
        courses.Count(course => course.WidensFast) >= Math.Max(2, courses.Count / 3.0);
}
