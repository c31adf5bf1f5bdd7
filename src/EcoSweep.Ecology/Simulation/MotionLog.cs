using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation;

/// <summary>What a run that has not settled is doing.</summary>
internal enum Motion
{
    Drifting,
    Widening,
    Fading,
    OscillatingOverDrift,
    Irregular,

    /// <summary>Oscillating, with too few rounds to say more.</summary>
    Oscillating,
}

/// <summary>
/// Keeps each unknown's range, travel and turns in a few stretches of the run, to say at its end what was still happening.
/// When the stretches are used up, neighbours are joined.
/// </summary>
internal sealed class MotionLog(Workspace workspace, IDynamics dynamics, double tolerance)
{
    private const int MostStretches = 16;
    private const int FirstStretchSteps = 2;

    /// <summary>The latest stretches are compared in this many parts. The first hold the transient.</summary>
    private const int Parts = 4;

    /// <summary>A range must change by this factor from part to part to count as a trend.</summary>
    private const double LeastTrend = 1.02;

    private const int TurnsToJudge = 3 * Parts;

    private readonly Columns _lowest = workspace.Matrix(dynamics.System.Dimension, MostStretches);
    private readonly Columns _highest = workspace.Matrix(dynamics.System.Dimension, MostStretches);
    private readonly Columns _turns = workspace.Matrix(dynamics.System.Dimension, MostStretches);
    private readonly Columns _travel = workspace.Matrix(dynamics.System.Dimension, MostStretches);
    private readonly Block _lastChange = workspace.Block(dynamics.System.Dimension);
    private readonly Block _allowed = workspace.Block(dynamics.System.Dimension);
    private long _stretchSteps = FirstStretchSteps;
    private long _stepsLeft;
    private int _count;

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

    /// <summary>Starts afresh, after the system or its state has been changed.</summary>
    public void Forget()
    {
        _stretchSteps = FirstStretchSteps;
        _stepsLeft = 0;
        _count = 0;
        _lastChange.First(Padded(dynamics.System.Dimension)).Clear();
    }

    /// <summary>Takes in the last step.</summary>
    [MethodImpl(Hot)]
    public void Follow(StiffIntegrator integrator)
    {
        if (_stepsLeft == 0)
        {
            BeginStretch(integrator.Previous);
        }

        _stepsLeft--;
        var last = _count - 1;
        Block lowest = _lowest[last], highest = _highest[last], turns = _turns[last], travel = _travel[last];
        for (var i = 0; i < dynamics.System.Dimension; i += Width)
        {
            var state = integrator.State.At(i);
            var change = state - integrator.Previous.At(i);
            lowest.At(i) = AtMost(lowest.At(i), state);
            highest.At(i) = AtLeast(highest.At(i), state);
            turns.At(i) += Less(change * _lastChange.At(i), Vec.Zero) & Vec.One;
            travel.At(i) += Abs(change);
            _lastChange.At(i) = change;
        }
    }

    public Motion Judge(Block state)
    {
        if (_count <= Parts + 1)
        {
            return Motion.Drifting;
        }

        dynamics.System.AllowedErrors(state, state, _allowed);
        var perPart = (_count - 1) / (Parts + 1);
        var courses = Courses(state, Parts, perPart);

        // Swings that widen very fast make few rounds, so those are also looked for in longer parts.
        if (AreWideningFast(courses) || AreWideningFast(Courses(state, Parts - 1, (_count - 1) / (Parts - 1))))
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
        var errorOfSteps = 0.1 * tolerance * _stretchSteps * perPart * Parts;
        var trend = Math.Abs(widest.Ranges[^1] - widest.Ranges[0]) > errorOfSteps ? Trend(widest.Ranges) : null;
        return trend ?? (courses.Any(course => course.Drifts) ? Motion.OscillatingOverDrift : Motion.Irregular);
    }

    /// <summary>In any community one species may dip and come back. In a heteroclinic cycle they take turns.</summary>
    private static bool AreWideningFast(List<Course> courses) =>
        courses.Count(course => course.WidensFast) >= Math.Max(2, courses.Count / 3.0);

    /// <summary>Leaves out the unfinished stretch, and unknowns that move no more than the steps' errors.</summary>
    private List<Course> Courses(Block state, int partCount, int perPart)
    {
        var parts = Enumerable.Range(_count - 1 - (partCount * perPart), partCount * perPart).Chunk(perPart).ToArray();
        return
        [
            .. Enumerable.Range(0, dynamics.System.Dimension)
                .Where(unknown => dynamics.RoleOf(unknown, state) != Role.Fixed)
                .Select(unknown => CourseOf(unknown, parts))
                .Where(course => course.Range > 10 * tolerance),
        ];
    }

    private Course CourseOf(int unknown, int[][] parts)
    {
        var unit = _allowed[unknown] / tolerance;
        return new(
            [.. parts.Select(part => part.Min(stretch => _lowest[stretch][unknown]) / unit)],
            [.. parts.Select(part => part.Max(stretch => _highest[stretch][unknown]) / unit)],
            parts.Sum(part => part.Sum(stretch => _turns[stretch][unknown])),
            parts.Sum(part => part.Sum(stretch => _travel[stretch][unknown])) / unit);
    }

    [MethodImpl(Hot)]
    private void BeginStretch(Block state)
    {
        var padded = Padded(dynamics.System.Dimension);
        if (_count == MostStretches)
        {
            _count /= 2;
            _stretchSteps *= 2;
            for (var joined = 0; joined < _count; joined++)
            {
                for (var i = 0; i < padded; i += Width)
                {
                    _lowest[joined].At(i) = AtMost(_lowest[2 * joined].At(i), _lowest[(2 * joined) + 1].At(i));
                    _highest[joined].At(i) = AtLeast(_highest[2 * joined].At(i), _highest[(2 * joined) + 1].At(i));
                    _turns[joined].At(i) = _turns[2 * joined].At(i) + _turns[(2 * joined) + 1].At(i);
                    _travel[joined].At(i) = _travel[2 * joined].At(i) + _travel[(2 * joined) + 1].At(i);
                }
            }
        }

        _lowest[_count].CopyFrom(state, padded);
        _highest[_count].CopyFrom(state, padded);
        _turns[_count].First(padded).Clear();
        _travel[_count].First(padded).Clear();
        _stepsLeft = _stretchSteps;
        _count++;
    }

    /// <summary>One unknown's extremes in each part, in its unit.</summary>
    private sealed record Course(double[] Lowest, double[] Highest, double Turns, double Travel)
    {
        public double Range => Highest.Max() - Lowest.Min();

        /// <summary>Jitter on a slope has turns too, but little travel.</summary>
        public bool Oscillates => Travel > 4 * Range;

        /// <summary>Swings around one place that each dwarf the last add up to little travel, too.</summary>
        public bool WidensFast =>
            Turns >= Parts && !Drifts && Ranges.Zip(Ranges.Skip(1)).All(pair => pair.Second > 2 * pair.First);

        public double[] Ranges => [.. Highest.Zip(Lowest, (highest, lowest) => highest - lowest)];

        /// <summary>Whether the last part lies wholly to one side of the first.</summary>
        public bool Drifts => Lowest[^1] > Highest[0] || Highest[^1] < Lowest[0];
    }
}
