using System.Numerics;
using System.Runtime.CompilerServices;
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

    /// <summary>For each, the draws that it has used, and a row with the group of them that it is in.</summary>
    private readonly long[] _draws;
    private readonly Block _drawn;

    /// <summary>
    /// For each, the integral that is left until it happens: at the start of a step, and as far as it is searched.
    /// </summary>
    private readonly double[] _left, _leftInStep;

    /// <summary>The rates as last read and at their highest, and their integrals over a part of a step by two rules.</summary>
    private readonly double[] _rates, _highest, _fine, _coarse;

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
        _drawn = workspace.Block(_reader.Count * Group);
        (_left, _leftInStep, _rates) = (NewRow(), NewRow(), NewRow());
        (_highest, _fine, _coarse) = (NewRow(), NewRow(), NewRow());

        double[] NewRow() => new double[_reader.Count];
    }

    /// <summary>Why a rate cannot be used, or null.</summary>
    public string? Fault { get; private set; }

    /// <summary>The one that ends the step, or -1.</summary>
    public int Due { get; private set; }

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
    [MethodImpl(Hot)]
    public double NextAtPresentRates(Block state, double time)
    {
        _reader.Sample(state, time, given: [], _rates);
        return FindNext(time);
    }

    /// <summary>The same in a model without rates, whose code always has its state and never uses the time.</summary>
    [MethodImpl(Inline)]
    public double NextInBurst(Block state, double time)
    {
        _reader.Compute(state, _rates);
        return FindNext(time);
    }

    /// <summary>Goes on to the time that was last found, after a wait.</summary>
    [MethodImpl(Inline)]
    public void PassToDue(double wait)
    {
        var (left, rates) = (_left, _rates);
        for (var at = 0; at < left.Length; at++)
        {
            // Rounding leaves the due one just above or below 0. This lifts it without a branch that would fail every other time.
            var rest = left[at] - (rates[at] * wait);
            left[at] = (rest + Math.Abs(rest)) / 2;
        }

        Draw(Due);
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

            Due = step.EndTime >= _dueTime && Fault is null ? Due : -1;
            return Due < 0 ? null : 1;
        }

        _left.CopyTo(_leftInStep, 0);
        (Due, _halvingsLeft) = (-1, MostHalvings);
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

        if (Due < 0)
        {
            return null;
        }

        Draw(Due);
        return _table.Random[Due];
    }

    [MethodImpl(Inline)]
    private double FindNext(double time)
    {
        CheckRates(time);
        var (left, rates) = (_left, _rates);
        var (least, due) = (BitConverter.DoubleToInt64Bits(double.PositiveInfinity), 0L);
        for (var at = 0; at < left.Length; at++)
        {
            // No processor could predict which comes first. The bits of numbers above 0 have their order, and NaN comes last.
            var wait = BitConverter.DoubleToInt64Bits(left[at] / rates[at]) & long.MaxValue;
            var isSooner = (wait - least) >> 63;
            least ^= (least ^ wait) & isSooner;
            due ^= (due ^ at) & isSooner;
        }

        Due = (int)due;
        return _dueTime = Fault is null ? time + BitConverter.Int64BitsToDouble(least) : time;
    }

    [MethodImpl(Inline)]
    private void Draw(int at)
    {
        var inGroup = (int)(_draws[at] & (Group - 1));
        if (inGroup == 0)
        {
            DrawGroup(at);
        }

        _left[at] = _drawn[(at * Group) + inGroup];
        _draws[at]++;
    }

    [MethodImpl(Hot)]
    private void DrawGroup(int at)
    {
        for (var first = 0; first < Group; first += Width)
        {
            var moments = _dynamics.Memory.Clock.OfFirings(_table.Keys[_table.Random[at]], _draws[at] + 1 + first);
            _drawn.At((at * Group) + first) = -Elementary.Log(DrawStream.FirstUniform(Vector.Create(_key) + moments));
        }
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
            Due = Enumerable.Range(0, _fine.Length).MinBy(ShiftFor);
            var shift = ShiftFor(Due);
            if (Math.Abs(_leftInStep[Due] - _fine[Due]) <= Rounding || left == 0)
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
            var time = _dynamics.Values.WithinWindow(step.TimeAt(fraction));
            _reader.Sample(_state, time, given, _rates);
            CheckRates(time);
            for (var at = 0; at < _rates.Length; at++)
            {
                _fine[at] += NodeSamples.FineWeights[node] * duration * _rates[at];
                _coarse[at] += NodeSamples.CoarseWeights[node] * duration * _rates[at];
            }
        }
    }

    [MethodImpl(Inline)]
    private void CheckRates(double time)
    {
        var (rates, highest) = (_rates, _highest);
        for (var at = 0; at < rates.Length; at++)
        {
            if (rates[at] is not (>= 0 and < double.PositiveInfinity))
            {
                Fault ??= rates[at] < 0 && rates[at] >= -Rounding * highest[at] ? null : Describe(at, time);
                rates[at] = 0;
            }

            // A rate of -0 would give a wait below 0.
            rates[at] = Math.Abs(rates[at]);
            highest[at] = AtLeast(highest[at], rates[at]);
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
