using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Forcing;

/// <summary>
/// Cuts time into windows in which no function of time has a switch, a kink or a narrow peak, and ends a step with each window.
/// </summary>
internal sealed class ForcingMonitor(EquationDynamics dynamics, CancellationToken cancellation) : RunMonitor
{
    /// <summary>
    /// A switch that is nearer than this share to the end time lies on it, and the run never sees its other side.
    /// </summary>
    private const double ShareAtEnd = 1e-13;

    private readonly RunMemory _memory = dynamics.Memory;
    private readonly StateLoader _loader = dynamics.Values;
    private readonly double _endTime = dynamics.Settings.EndTime;
    private readonly List<SmoothWindows> _functions = [];
    private double _lastTime = double.PositiveInfinity;
    private bool _hadGivenUp;

    /// <summary>What the functions allow that are only waves, and need no windows.</summary>
    private double _longestStep = double.PositiveInfinity;

    public bool HasGivenUp => _hadGivenUp || _functions.Exists(function => function.HasGivenUp);

    public override void Begin(Stepper stepper) => _lastTime = double.PositiveInfinity;

    public override void AfterEvents(Stepper stepper) =>
        _lastTime = _memory.Model.TimeFunctions.Held is [] ? _lastTime : double.PositiveInfinity;

    public override double NextStop(Stepper stepper)
    {
        // The loop may be at its start again, or be going back over a gap.
        if (stepper.Time < _lastTime)
        {
            Restart(stepper);
        }

        _lastTime = stepper.Time;
        _loader.TimeWindow = WindowAhead(stepper.Time, stepper.LastStep.Length);
        return _loader.TimeWindow.To >= _endTime * (1 - ShareAtEnd) ? _endTime : _loader.TimeWindow.To;
    }

    public override double LongestStep(Block state, Block rates) => _longestStep;

    public override void Narrow(Corridor corridor, Stepper stepper) => corridor.LimitLength(_longestStep);

    private void Restart(Stepper stepper)
    {
        var functions = _memory.Model.TimeFunctions;
        _memory.Machine.Run(_memory.Prepare(functions.Constants));
        _loader.Load(stepper.State);
        foreach (var (form, atZero, rate) in functions.Held)
        {
            var (target, length) = (_memory.Machine[atZero], _memory.Machine.LengthOf(atZero));
            _memory.Machine[form.Value].First(length).CopyTo(target.First(length));
            target[0] -= rate is null ? 0 : _memory.Machine[rate][0] * stepper.Time;
        }

        _hadGivenUp = HasGivenUp;
        _functions.Clear();
        _longestStep = double.PositiveInfinity;
        foreach (var node in functions.Nodes)
        {
            var function = new TimeFunction(node, _memory);
            if (functions.SteadyWaves.Contains(node) && function.LongestStepOverWaves(stepper.Time, _endTime) is { } longest)
            {
                _longestStep = Math.Min(_longestStep, longest);
            }
            else
            {
                _functions.Add(new(function, _endTime, cancellation));
            }
        }

        _loader.TimeWindow = default;
    }

    private (double From, double To) WindowAhead(double time, double lastStep)
    {
        var (from, to) = _loader.TimeWindow;
        if (time < to)
        {
            // Rounding can put a switch just inside a window. A step too short to move the time has met that, and is taken past
            // it.
            var next = Math.BitIncrement(time);
            return lastStep < next - time ? (Math.Max(from, next), to) : (from, to);
        }

        var window = (From: time, To: _endTime);
        foreach (var function in _functions)
        {
            function.Narrow(ref window, time, guess: to > from ? to - from : _endTime);
        }

        return (window.From, Math.Min(Math.Max(window.From, window.To), _endTime));
    }
}
