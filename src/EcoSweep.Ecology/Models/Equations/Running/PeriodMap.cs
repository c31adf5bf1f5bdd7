using EcoSweep.Ecology.Models.Equations.Events;
using EcoSweep.Ecology.Models.Equations.Forcing;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Maps;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>
/// A period with events or forcing in it. It is stepped through in a copy of the run, more accurately than the run itself, and
/// its derivatives are differences.
/// </summary>
internal sealed class PeriodMap(Workspace workspace, EquationRun run, double period, double start)
    : RepeatedMap(run.Dynamics, period, start)
{
    private const double Tolerance = 1e-10;

    private readonly EquationDynamics _own = run.Dynamics;
    private (EquationDynamics Dynamics, StepLoop Loop, Simulator Simulator)? _copy;

    /// <summary>The run as it was last seen, for the populations that the floor has taken.</summary>
    private Snapshot? _present;

    public override double Precision => _own.IsContinuous ? 1e-9 : 1e-13;

    public override double SlopePrecision => _own.IsContinuous ? 1e-5 : 1e-7;

    /// <summary>The errors of the run's own steps keep it off the true orbit.</summary>
    public override double Radius => _own.IsContinuous ? Math.Max(1e-3, 10 * _own.Settings.Radius) : _own.Settings.Radius;

    public override void WriteValues(Block state, double[] values)
    {
        _present = _own.Unknowns.Save(time: 0, state);
        _own.Values.ValuesAboveZero(state).CopyTo(values, 0);
    }

    public override double[]? Image(double[] values, long index, int count)
    {
        var (dynamics, loop, simulator) = _copy ??= Copy();
        var state = simulator.Stepper.State;
        dynamics.Restore(_present!, state);
        dynamics.MoveTo(state, TimeOf(index), values);
        Spent += count;
        var status = loop.Run(dynamics.Unknowns.Save(TimeOf(index), state), TimeOf(index + count)).Status;
        return status is RunStatus.Failed or RunStatus.StepLimit ? null : dynamics.Values.ValuesAboveZero(state);
    }

    public override double[]? Slopes(double[] values, long index, int count, int[] slots, double[] units)
    {
        var share = _own.IsContinuous ? 1e-4 : 1e-6;
        List<double> slopes = [];
        foreach (var (slot, unit) in slots.Zip(units))
        {
            // A density that has just been emptied can only be moved up.
            var sides = share * unit > values[slot] && _own.Unknowns.Layout.DensitySlots.Contains(slot) ? 1 : 2;
            if (Moved(slot, share * unit) is not { } above || Moved(slot, (1 - sides) * share * unit) is not { } below)
            {
                return null;
            }

            slopes.AddRange(slots.Zip(units, (row, rowUnit) => (above[row] - below[row]) / (sides * share * rowUnit)));
        }

        return [.. slopes];

        double[]? Moved(int slot, double change)
        {
            double[] moved = [.. values];
            moved[slot] += change;
            return Image(moved, index, count);
        }
    }

    private (EquationDynamics, StepLoop, Simulator) Copy()
    {
        var settings = _own.Settings with
        {
            Tolerance = Math.Min(Tolerance, _own.Settings.Tolerance),
            EndTime = _own.Settings.EndTime + (2e4 * Period),
        };
        var dynamics = run.NewDynamics(workspace, _own.Memory.Copy(workspace), settings);
        var exact = new ExactValues(new double[dynamics.Unknowns.Layout.SlotCount]);
        var events =
            run.Events is null ? null : new ModelEvents(workspace, dynamics, new EventTable(dynamics), exact, run.Cancellation);
        var simulator = new Simulator(workspace, dynamics, run.Cancellation)
        {
            Forcing = dynamics.Unknowns.Layout.HasClock ? new ForcingMonitor(dynamics, run.Cancellation) : null,
        };
        var loop = new StepLoop(dynamics, simulator.Stepper, new(10 * settings.MaxSteps), run.Cancellation)
        {
            Monitors = simulator.MonitorsWith([], events),
            Events = events,
            Lanes = simulator.Lanes,
        };
        return (dynamics, loop, simulator);
    }
}
