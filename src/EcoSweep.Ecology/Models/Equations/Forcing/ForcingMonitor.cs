using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;

namespace EcoSweep.Ecology.Models.Equations.Forcing;

/// <summary>
/// Cuts time into windows in which no function of time has a switch, a kink or a narrow peak, and ends a step with each window.
/// </summary>
internal sealed class ForcingMonitor(RunMemory memory, StateLoader loader, double endTime, CancellationToken cancellation)
    : RunMonitor
{
    private SmoothWindows[] _functions = [];
    private double _lastTime = double.PositiveInfinity;

    public bool HasGivenUp => Array.Exists(_functions, function => function.HasGivenUp);

    public override double NextStop(IStepper stepper)
    {
        // The loop may be at its start again, or be going back over a gap.
        if (stepper.Time < _lastTime)
        {
            Restart();
        }

        _lastTime = stepper.Time;
        loader.TimeWindow = WindowAhead(stepper.Time, stepper.LastStep.Length);
        return loader.TimeWindow.To;
    }

    private void Restart()
    {
        var functions = memory.Model.TimeFunctions;
        memory.Machine.Run(memory.Prepare(functions.Constants));
        _functions = [.. functions.Nodes.Select(node => new SmoothWindows(new(node, memory), endTime, cancellation))];
        loader.TimeWindow = default;
    }

    private (double From, double To) WindowAhead(double time, double lastStep)
    {
        var (from, to) = loader.TimeWindow;
        if (time < to)
        {
            // Rounding can put a switch just inside a window. A step too short to move the time has met that, and is taken past
            // it.
            var next = Math.BitIncrement(time);
            return lastStep < next - time ? (Math.Max(from, next), to) : (from, to);
        }

        var window = (From: time, To: endTime);
        foreach (var function in _functions)
        {
            function.Narrow(ref window, time, guess: to > from ? to - from : endTime);
        }

        return (window.From, Math.Min(Math.Max(window.From, window.To), endTime));
    }
}
