using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Sampling;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Events;

/// <summary>
/// Finds when the events come that happen at a rate. Each draws an exponential number, and happens when the integral of its rate
/// reaches that (Anderson 2007). So its draws are its own, whatever the others do.
/// </summary>
internal sealed class Hazards
{
    private const int MostHalvings = 200, MostRefinements = 60;

    /// <summary>An integral is found to the tolerance of its own size, or of this.</summary>
    private const double LeastIntegral = 1e-3;

    /// <summary>Of the integral at which an event is placed, and of a rate below 0 as a share of its highest.</summary>
    private const double Rounding = 1e-9;

    private readonly EquationDynamics _dynamics;
    private readonly EventTable _table;
    private readonly RowReader _reader;
    private readonly Block _state;
    private readonly ulong _key;
    private readonly long[] _draws;

    /// <summary>
    /// For each, the integral that is left until it happens: at the start of a step, and as far as it is searched.
    /// </summary>
    private readonly double[] _left, _leftInStep;

    /// <summary>The rates as last read and at their highest, and their integrals over a part of a step by two rules.</summary>
    private readonly double[] _rates, _highest, _fine, _coarse;

    /// <summary>The one that ends the step, or -1.</summary>
    private int _due;
    private double _dueTime;
    private int _halvingsLeft;

    public Hazards(Workspace workspace, EquationDynamics dynamics, EventTable table)
    {
        _dynamics = dynamics;
        _table = table;
        _reader = new(dynamics, dynamics.Memory.Model.Events.Rates);
        _state = workspace.Block(dynamics.Capacity);
        _key = dynamics.Memory.Given.KeyOf("at rate");
        _draws = new long[_reader.Count];
        (_left, _leftInStep, _rates) = (NewRow(), NewRow(), NewRow());
        (_highest, _fine, _coarse) = (NewRow(), NewRow(), NewRow());

        double[] NewRow() => new double[_reader.Count];
    }

    /// <summary>Why a rate cannot be used, or null.</summary>
    public string? Fault { get; private set; }

    public void Start()
    {
        Fault = null;
        Array.Clear(_draws);
        for (var at = 0; at < _left.Length; at++)
        {
            Draw(at);
        }
    }

    /// <summary>For a step through which the state holds, and so the rates do.</summary>
    public double NextAtPresentRates(Stepper stepper)
    {
        ReadRates(stepper.State, stepper.Time, given: []);
        var wait = double.PositiveInfinity;
        for (var at = 0; at < _left.Length; at++)
        {
            if (_left[at] < wait * _rates[at])
            {
                (wait, _due) = (_left[at] / _rates[at], at);
            }
        }

        return _dueTime = Fault is null ? stepper.Time + wait : stepper.Time;
    }

    /// <summary>The fraction of a step at which the first of them comes, if one does before another fraction.</summary>
    public double? Find(Step step, double to)
    {
        if (step.IsDiscrete)
        {
            for (var at = 0; at < _left.Length; at++)
            {
                _leftInStep[at] = _left[at] - (_rates[at] * step.Length);
            }

            _due = step.EndTime >= _dueTime && Fault is null ? _due : -1;
            return _due < 0 ? null : 1;
        }

        _left.CopyTo(_leftInStep, 0);
        (_due, _halvingsLeft) = (-1, MostHalvings);
        return Search(step, 0, to);
    }

    /// <summary>Takes the step as far as it was last searched.</summary>
    /// <returns>The place among all events of the one that comes there, if any.</returns>
    public int? TakeStep()
    {
        for (var at = 0; at < _left.Length; at++)
        {
            _left[at] = AtLeast(_leftInStep[at], 0);
        }

        if (_due < 0)
        {
            return null;
        }

        Draw(_due);
        return _table.Random[_due];
    }

    private void Draw(int at)
    {
        var moment = _dynamics.Memory.Clock.OfFiring(_table.Keys[_table.Random[at]], ++_draws[at]);
        _left[at] = new DrawStream(unchecked(_key + moment)).Exponential();
    }

    private double? Search(Step step, double from, double to)
    {
        Integrate(step, from, to);
        if (IsRough() && _halvingsLeft-- > 0)
        {
            var middle = (from + to) / 2;
            return Search(step, from, middle) ?? Search(step, middle, to);
        }

        double? found = Enumerable.Range(0, _fine.Length).Any(at => _fine[at] >= _leftInStep[at]) ? Locate(step, from, to) : null;
        for (var at = 0; at < _fine.Length; at++)
        {
            _leftInStep[at] -= _fine[at];
        }

        return found;
    }

    /// <summary>By Newton's method on the integrals, within bounds that close in.</summary>
    private double Locate(Step step, double from, double to)
    {
        var (low, high, fraction) = (from, to, to);
        for (var left = MostRefinements; ; left--)
        {
            _due = Enumerable.Range(0, _fine.Length).MinBy(ShiftFor);
            var shift = ShiftFor(_due);
            if (Math.Abs(_leftInStep[_due] - _fine[_due]) <= Rounding || left == 0)
            {
                return fraction;
            }

            (low, high) = shift < 0 ? (low, fraction) : (fraction, high);
            fraction = fraction + shift > low && fraction + shift < high ? fraction + shift : (low + high) / 2;
            Integrate(step, from, fraction);
        }

        double ShiftFor(int at) => _leftInStep[at] == _fine[at] ? 0 : (_leftInStep[at] - _fine[at]) / (_rates[at] * step.Length);
    }

    private bool IsRough() => Enumerable.Range(0, _fine.Length)
        .Any(at => Math.Abs(_fine[at] - _coarse[at]) > _dynamics.Settings.Tolerance * Math.Max(_fine[at], LeastIntegral));

    private void Integrate(Step step, double from, double to)
    {
        Array.Clear(_fine);
        Array.Clear(_coarse);
        var duration = (to - from) * step.Length;
        for (var node = 0; node < NodeSamples.Nodes.Length; node++)
        {
            var fraction = Blend(from, to, NodeSamples.Nodes[node]);
            var given = _dynamics.Floor.ZerosAt(step, fraction);
            step.InterpolateClosely(fraction, _state);
            ReadRates(_state, _dynamics.Values.WithinWindow(step.TimeAt(fraction)), given);
            for (var at = 0; at < _rates.Length; at++)
            {
                _fine[at] += NodeSamples.FineWeights[node] * duration * _rates[at];
                _coarse[at] += NodeSamples.CoarseWeights[node] * duration * _rates[at];
            }
        }
    }

    private void ReadRates(Block state, double time, ReadOnlySpan<double> given)
    {
        _reader.Sample(state, time, given, _rates);
        for (var at = 0; at < _rates.Length; at++)
        {
            if (!(_rates[at] >= -Rounding * _highest[at] && _rates[at] < double.PositiveInfinity))
            {
                Fault ??= Describe(at, time);
                _rates[at] = 0;
            }

            _rates[at] = _rates[at] > 0 ? _rates[at] : 0;
            _highest[at] = AtLeast(_highest[at], _rates[at]);
        }
    }

    private string Describe(int at, double time)
    {
        var subject = $"The rate of the event {_table.Spell(_table.Random[at])}";
        return _rates[at] < 0
            ? $"{subject} is below 0 at time {Value.Spell(time)}. If that is to stop the event, write max(0, ...)."
            : _reader.Flaw is { } flaw ? $"{subject} fails because {flaw} at time {Value.Spell(time)}."
            : $"{subject} is not a finite number at time {Value.Spell(time)}.";
    }
}
