using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>
/// Finds what a step in a lane makes of small changes in its start. It takes the step again from either side of that start, all
/// in one row of lanes. The rates must be smooth.
/// </summary>
internal sealed class TwinSteps
{
    /// <summary>In units. Central differences then lose about as much to curvature as to rounding, 1e-11.</summary>
    private const double TwinDistance = 5e-6;

    /// <summary>
    /// As a share of a change. A larger error comes from a mode that is too fast for the step, and that the state need not show.
    /// </summary>
    public const double LargestError = 3e-3;

    private readonly OdeSystem _own;
    private readonly ILaneSource _source;
    private readonly LaneRow _row;
    private readonly LaneSystem _system;
    private readonly Columns _stages, _results;
    private readonly Block _start, _end, _errors, _length, _time, _allowed;
    private readonly double[] _scales = new double[Group / 2];

    public TwinSteps(Workspace workspace, OdeSystem own, ILaneSource source)
    {
        _own = own;
        _source = source;
        _row = new(workspace, source);
        _system = _row.System;
        _stages = workspace.Matrix(_system.Entries * Group, DormandPrince.Stages);
        _results = workspace.Matrix(own.Capacity, own.Capacity);
        (_start, _end, _errors) = (Rows(_system.Entries), Rows(_system.Entries), Rows(_system.Entries));
        (_length, _time, _allowed) = (Rows(1), Rows(1), workspace.Block(own.Capacity));

        Block Rows(int count) => workspace.Block(count * Group);
    }

    /// <summary>Carries some columns of changes through a step, up to a fraction of it.</summary>
    /// <returns>False if that would not be accurate. The columns are then as they were.</returns>
    public bool TryFollow(Step step, double fraction, Columns changes, int columns)
    {
        if (_row.LoadFor(step.LaneVisit!))
        {
            _start.First(_system.Entries * Group).Clear();
        }

        _own.AllowedErrors(step.Start, step.Start, _allowed);
        for (var first = 0; first < columns; first += _scales.Length)
        {
            var pairs = Math.Min(_scales.Length, columns - first);
            PlaceTwins(step, changes with { Start = changes[first] }, pairs);
            Take(step.StartTime, fraction * step.Length);
            if (!TryReadTwins(changes with { Start = changes[first] }, pairs, _results with { Start = _results[first] }))
            {
                return false;
            }
        }

        for (var column = 0; column < columns; column++)
        {
            changes[column].CopyExactly(_results[column], _row.Count);
        }

        return true;
    }

    [MethodImpl(Hot)]
    private void PlaceTwins(Step step, Columns changes, int pairs)
    {
        for (var pair = 0; pair < pairs; pair++)
        {
            var size = 0.0;
            for (var i = 0; i < _row.Count; i++)
            {
                size = AtLeast(size, Math.Abs(changes[pair][i]) / _allowed[i]);
            }

            var scale = _scales[pair] = size > 0 ? TwinDistance / (size * _source.Tolerance) : 1;
            for (var i = 0; i < _row.Count; i++)
            {
                var twins = _start.From((_row.EntryOf[i] * Group) + (2 * pair));
                (twins[0], twins[1]) =
                    (Fma(scale, changes[pair][i], step.Start[i]), Fma(-scale, changes[pair][i], step.Start[i]));
            }
        }
    }

    [MethodImpl(Hot)]
    private void Take(double time, double length)
    {
        _length.First(Group).Fill(length);
        for (var stage = 0; stage < DormandPrince.Stages; stage++)
        {
            _time.First(Group).Fill(Fma(DormandPrince.Times[stage], length, time));
            DormandPrince.WriteStageInLanes(_system, stage, _stages, _start, _length, _end);
            _system.Rates(_end, _time, _stages[stage], integrands: default);
        }

        for (var i = 0; i < _system.Entries * Group; i += Width)
        {
            // A move is not added to its start, in whose rounding a small change would be lost.
            _end.At(i) = length * DormandPrince.Mean(_stages, i);
            _errors.At(i) = length * DormandPrince.Error(_stages, i);
        }
    }

    [MethodImpl(Hot)]
    private bool TryReadTwins(Columns changes, int pairs, Columns results)
    {
        var isAccurate = true;
        for (var pair = 0; pair < pairs; pair++)
        {
            for (var i = 0; i < _row.Count; i++)
            {
                var at = (_row.EntryOf[i] * Group) + (2 * pair);
                var (gap, error) = ((_end[at] - _end[at + 1]) / 2, (_errors[at] - _errors[at + 1]) / 2);
                results[pair][i] = changes[pair][i] + (gap / _scales[pair]);
                isAccurate &= Math.Abs(error) * _source.Tolerance <= LargestError * TwinDistance * _allowed[i];
            }
        }

        return isAccurate;
    }
}
