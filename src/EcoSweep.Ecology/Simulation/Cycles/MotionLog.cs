using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Cycles;

/// <summary>
/// Keeps each unknown's range, travel and turns in a few stretches of the run, to say at its end what was still happening.
/// When the stretches are used up, neighbours are joined.
/// </summary>
internal sealed class MotionLog(Workspace workspace, Dynamics dynamics)
{
    private const int MostStretches = 16;
    private const int FirstStretchSteps = 2;

    /// <summary>
    /// Of more unknowns than this, so many are read. They lie a prime apart, so that no period in space hides any.
    /// </summary>
    private const int MostCourses = 2000;
    private const long Stride = 1_000_003;

    private readonly Columns _lowest = workspace.Matrix(dynamics.Capacity, MostStretches);
    private readonly Columns _highest = workspace.Matrix(dynamics.Capacity, MostStretches);
    private readonly Columns _turns = workspace.Matrix(dynamics.Capacity, MostStretches);
    private readonly Columns _travel = workspace.Matrix(dynamics.Capacity, MostStretches);
    private readonly Block _lastChange = workspace.Block(dynamics.Capacity);
    private readonly Block _allowed = workspace.Block(dynamics.Capacity);
    private long _stepsLeft;

    /// <summary>The stretches so far, the last of which is unfinished.</summary>
    public int Count { get; private set; }

    public long StretchSteps { get; private set; } = FirstStretchSteps;

    /// <summary>Starts afresh, after the system or its state has been changed.</summary>
    public void Forget()
    {
        StretchSteps = FirstStretchSteps;
        _stepsLeft = 0;
        Count = 0;
        _lastChange.First(Padded(dynamics.Dimension)).Clear();
    }

    /// <summary>Takes in the last step.</summary>
    [MethodImpl(Hot)]
    public void Follow(Step step)
    {
        if (_stepsLeft == 0)
        {
            BeginStretch(step.Start);
        }

        _stepsLeft--;
        var last = Count - 1;
        Block lowest = _lowest[last], highest = _highest[last], turns = _turns[last], travel = _travel[last];
        for (var i = 0; i < dynamics.Dimension; i += Width)
        {
            var state = step.End.At(i);
            var change = state - step.Start.At(i);
            lowest.At(i) = AtMost(lowest.At(i), state);
            highest.At(i) = AtLeast(highest.At(i), state);
            turns.At(i) += Less(change * _lastChange.At(i), Vec.Zero) & Vec.One;
            travel.At(i) += Abs(change);
            _lastChange.At(i) = change;
        }
    }

    /// <summary>Leaves out the unfinished stretch, and unknowns that move no more than the steps' errors.</summary>
    public List<Course> Courses(Block state, int partCount, int perPart)
    {
        dynamics.AllowedErrors(state, state, _allowed);
        var parts = Enumerable.Range(Count - 1 - (partCount * perPart), partCount * perPart).Chunk(perPart).ToArray();
        return
        [
            .. Enumerable.Range(0, Math.Min(dynamics.Dimension, MostCourses))
                .Select(at => dynamics.Dimension > MostCourses ? (int)(at * Stride % dynamics.Dimension) : at)
                .Select(unknown => CourseOf(unknown, parts))
                .Where(course => course.Range > 10 * dynamics.Settings.Tolerance),
        ];
    }

    private Course CourseOf(int unknown, int[][] parts)
    {
        var unit = _allowed[unknown] / dynamics.Settings.Tolerance;
        var (lowest, highest) = (new double[parts.Length], new double[parts.Length]);
        var (turns, travel) = (0.0, 0.0);
        for (var part = 0; part < parts.Length; part++)
        {
            (lowest[part], highest[part]) = (double.PositiveInfinity, double.NegativeInfinity);
            foreach (var stretch in parts[part])
            {
                lowest[part] = AtMost(lowest[part], _lowest[stretch][unknown] / unit);
                highest[part] = AtLeast(highest[part], _highest[stretch][unknown] / unit);
                turns += _turns[stretch][unknown];
                travel += _travel[stretch][unknown];
            }
        }

        return new(lowest, highest, turns, travel / unit) { Jitter = 10 * dynamics.Settings.Tolerance };
    }

    [MethodImpl(Hot)]
    private void BeginStretch(Block state)
    {
        var padded = Padded(dynamics.Dimension);
        if (Count == MostStretches)
        {
            Count /= 2;
            StretchSteps *= 2;
            for (var joined = 0; joined < Count; joined++)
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

        _lowest[Count].CopyFrom(state, padded);
        _highest[Count].CopyFrom(state, padded);
        _turns[Count].First(padded).Clear();
        _travel[Count].First(padded).Clear();
        _stepsLeft = StretchSteps;
        Count++;
    }
}
