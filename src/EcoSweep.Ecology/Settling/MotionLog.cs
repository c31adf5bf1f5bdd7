using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Integration;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Settling;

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
/// Keeps each unknown's range and number of turns in a few stretches of the run, to say at its end what was still happening.
/// When the stretches are used up, neighbours are joined.
/// </summary>
internal sealed class MotionLog(Workspace workspace, IDynamics dynamics, double tolerance)
{
    private const int MostStretches = 16;
    private const int FirstStretchSteps = 2;

    /// <summary>The latest stretches are compared in this many parts.</summary>
    private const int Parts = 4;

    /// <summary>A range must change by this factor from part to part to count as a trend.</summary>
    private const double LeastTrend = 1.02;

    private const int TurnsToOscillate = 3;
    private const int TurnsToJudge = 3 * Parts;

    private readonly Columns _lowest = workspace.Matrix(dynamics.System.Dimension, MostStretches);
    private readonly Columns _highest = workspace.Matrix(dynamics.System.Dimension, MostStretches);
    private readonly Columns _turns = workspace.Matrix(dynamics.System.Dimension, MostStretches);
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
        Block lowest = _lowest[_count - 1], highest = _highest[_count - 1], turns = _turns[_count - 1];
        for (var i = 0; i < dynamics.System.Dimension; i += Width)
        {
            var state = integrator.State.At(i);
            var change = state - integrator.Previous.At(i);
            lowest.At(i) = AtMost(lowest.At(i), state);
            highest.At(i) = AtLeast(highest.At(i), state);
            turns.At(i) += Less(change * _lastChange.At(i), Vec.Zero) & Vec.One;
            _lastChange.At(i) = change;
        }
    }

    public Motion Judge(Block state)
    {
        // The first stretches hold the transient.
        var perPart = (_count - 1) / (Parts + 1);
        if (perPart == 0)
        {
            return Motion.Drifting;
        }

        dynamics.System.AllowedErrors(state, state, _allowed);
        var courses = Enumerable.Range(0, dynamics.System.Dimension)
            .Where(unknown => dynamics.RoleOf(unknown, state) != Role.Fixed)
            .Select(unknown => CourseOf(unknown, perPart))
            .ToArray();

        // An unknown that barely moves turns with the errors of the steps.
        var leastRange = 0.01 * courses.Select(course => course.Range).DefaultIfEmpty().Max();
        var widest = courses.Where(course => course.Turns >= TurnsToOscillate && course.Range > Math.Max(leastRange, tolerance))
            .MaxBy(course => course.Range);
        if (widest is null)
        {
            return Motion.Drifting;
        }

        if (widest.Turns < TurnsToJudge)
        {
            return Motion.Oscillating;
        }

        return Trend(widest.Ranges) ?? (courses.Any(course => course.Drifts) ? Motion.OscillatingOverDrift : Motion.Irregular);
    }

    private Course CourseOf(int unknown, int perPart)
    {
        // The last stretch is unfinished, and left out.
        var first = _count - 1 - (Parts * perPart);
        var parts = Enumerable.Range(first, Parts * perPart).Chunk(perPart).ToArray();
        var unit = _allowed[unknown] / tolerance;
        return new(
            [.. parts.Select(part => part.Min(stretch => _lowest[stretch][unknown]) / unit)],
            [.. parts.Select(part => part.Max(stretch => _highest[stretch][unknown]) / unit)],
            parts.Sum(part => part.Sum(stretch => _turns[stretch][unknown])));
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
                }
            }
        }

        _lowest[_count].CopyFrom(state, padded);
        _highest[_count].CopyFrom(state, padded);
        _turns[_count].First(padded).Clear();
        _stepsLeft = _stretchSteps;
        _count++;
    }

    /// <summary>One unknown's extremes in each part, in its unit.</summary>
    private sealed record Course(double[] Lowest, double[] Highest, double Turns)
    {
        public double Range => Highest.Max() - Lowest.Min();

        public double[] Ranges => [.. Highest.Zip(Lowest, (highest, lowest) => highest - lowest)];

        /// <summary>Whether the last part lies wholly to one side of the first.</summary>
        public bool Drifts => Lowest[^1] > Highest[0] || Highest[^1] < Lowest[0];
    }
}
