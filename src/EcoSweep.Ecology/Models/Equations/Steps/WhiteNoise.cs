using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Numerics.Sampling;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Steps;

/// <summary>Gives the rates their noise for each step, and finds out whether the steps are too long for them.</summary>
internal sealed class WhiteNoise
{
    /// <summary>As a share of a step: a stop that is nearer than this to the end of one is that end.</summary>
    private const double SameTime = 1e-6;

    /// <summary>Beyond this, rounding may take a whole step for a part of one.</summary>
    private const double MostStepsInLanes = 1e8;

    /// <summary>After so many steps at the start, one in so many is looked at.</summary>
    private const int StepsPerLook = 31;

    /// <summary>After so many of those, only one in so many is made, and counts for them all.</summary>
    private const int OrdinaryLooks = 1000, LateThinning = 7;

    /// <summary>
    /// Steps are too long if the rates at their ends would take back more than the first share of their changes, or add more than
    /// the second in squares. That is where a step lasts over a fifth of the time in which a state relaxes.
    /// </summary>
    private const double MostTakenBack = 0.1, MostAdded = 0.05;

    private readonly RunMemory _memory;
    private readonly double _perStep;
    private readonly Block _length;
    private readonly (Block Values, int Offset)[] _entries;
    private readonly ulong[] _keys;
    private readonly EquationDynamics _dynamics;
    private readonly RowReader _changes;
    private readonly double[] _row;

    /// <summary>
    /// For each entry of a state: sums of its change squared, of that times its correction, and of the latter squared.
    /// </summary>
    private readonly (double Change, double Both, double Correction)[] _sums;

    private BrownianPath _path;
    private long _steps, _nextLook;

    public WhiteNoise(EquationDynamics dynamics, double timeStep)
    {
        _dynamics = dynamics;
        _memory = dynamics.Memory;
        TimeStep = timeStep;
        _perStep = 1 / timeStep;
        _length = _memory.Machine[_memory.Model.Inputs.StepLength];
        var noises = _memory.Model.Noises.Select(noise => (noise.Name, Tensor: _memory.Model.Inputs.ValueOf(noise))).ToList();
        _entries =
        [
            .. from noise in noises
               from offset in RowOffsets.OffsetsOf(noise.Tensor.Sets, _memory.Sized.Sizes)
               select (_memory.Machine[noise.Tensor], offset),
        ];
        _keys = [.. noises.SelectMany(each => _memory.Given.KeysOf(each.Name, each.Tensor.Sets))];
        _changes = new(dynamics, _memory.Model.NoiseScheme!.Changes);
        _row = new double[_changes.Count];
        _sums = new (double, double, double)[_changes.Count];
        _path = new([], timeStep, 0);
    }

    public double TimeStep { get; }

    /// <summary>The independent noises.</summary>
    public int Count => _entries.Length;

    public string? Remark =>
        Array.Exists(
            _sums, sums => Math.Abs(sums.Both) > MostTakenBack * sums.Change || sums.Correction > MostAdded * sums.Change)
            ? "time_step is too long for this model, whose rates change much within one step. "
                + "Shorten it until the results stay the same."
            : null;

    public void BeginPass()
    {
        var moment = _memory.Clock.Stage;
        _path =
            new(Array.ConvertAll(_keys, key => unchecked(key + moment)), TimeStep, (_dynamics.Settings.EndTime * _perStep) + 2);
        (_steps, _nextLook) = (0, 1);
        Array.Clear(_sums);
    }

    [MethodImpl(Inline)]
    public double EndOfStep(double time, double until)
    {
        var end = (Math.Floor((time * _perStep) + SameTime) + 1) * TimeStep;
        return end > until - (SameTime * TimeStep) ? until : end;
    }

    /// <summary>Each noise is the change of its path over the step, divided by the step's length.</summary>
    [MethodImpl(Inline)]
    public void Write(double time, double end)
    {
        var step = Math.Floor((time * _perStep) + SameTime);
        var (from, to) = ((time * _perStep) - step, (end * _perStep) - step);
        if (from > SameTime || to < 1 - SameTime)
        {
            WritePart((long)step, from, to, end - time);
            return;
        }

        var changes = _path.Over((long)step);
        _length[0] = TimeStep;
        for (var at = 0; at < changes.Length; at++)
        {
            _entries[at].Values[_entries[at].Offset] = changes[at] * _perStep;
        }
    }

    /// <summary>See <see cref="IMapSource.Plan"/>. Lanes take whole steps, of those that the path has drawn together.</summary>
    [MethodImpl(Hot)]
    public int Plan(double time, double until, int most, Columns inputs)
    {
        var first = Math.Floor((time * _perStep) + SameTime);
        if ((time * _perStep) - first > SameTime || first > MostStepsInLanes)
        {
            return 0;
        }

        var changes = _path.From((long)first);
        var (steps, count) = (0, Count);
        _length[0] = TimeStep;
        inputs[0][0] = time;
        for (; steps < most && !changes.IsEmpty && (first + steps + 1) * TimeStep <= until - (SameTime * TimeStep); steps++)
        {
            for (var at = 0; at < count; at++)
            {
                inputs[steps][(1 + at) * LanePool.LaneCount] = changes[at] * _perStep;
            }

            inputs[steps + 1][0] = (first + steps + 1) * TimeStep;
            changes = changes[count..];
        }

        return steps;
    }

    /// <summary>Takes in a step.</summary>
    [MethodImpl(Inline)]
    public void Follow(Step step)
    {
        if (++_steps == _nextLook)
        {
            var weight = _steps <= StepsPerLook * OrdinaryLooks ? 1 : LateThinning;
            _nextLook += _steps < StepsPerLook ? 1 : StepsPerLook * weight;
            Look(step, weight);
        }
    }

    private void Look(Step step, double weight)
    {
        Write(step.StartTime, step.EndTime);
        _changes.Sample(step.Start, _row);
        for (var part = 0; part + 1 < _changes.Starts.Length; part += 2)
        {
            var (first, count) = (_changes.Starts[part], _changes.Starts[part + 1] - _changes.Starts[part]);
            for (var at = first; at < first + count; at++)
            {
                var (change, correction) = (_row[at], _row[at + count]);
                _sums[at].Change += weight * change * change;
                _sums[at].Both += weight * change * correction;
                _sums[at].Correction += weight * correction * correction;
            }
        }
    }

    /// <summary>For a step that an event or the end time cuts.</summary>
    private void WritePart(long step, double from, double to, double length)
    {
        _length[0] = length;
        for (var at = 0; at < _entries.Length; at++)
        {
            var change = _path.Within(step, to < 1 - SameTime ? to : 1, at) - _path.Within(step, from > SameTime ? from : 0, at);
            _entries[at].Values[_entries[at].Offset] = length > 0 ? change / length : 0;
        }
    }
}
