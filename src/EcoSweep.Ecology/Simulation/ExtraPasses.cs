using EcoSweep.Ecology.Simulation.Cycles;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation;

/// <summary>
/// The steps that are taken after a run has ended, with no test for an ending. They do not count among the run's.
/// </summary>
/// <param name="workspace">The run's memory.</param>
/// <param name="dynamics">Its equations.</param>
/// <param name="run">The run, which has the stepper and the monitors that every pass needs.</param>
/// <param name="cancellation">The run's.</param>
internal sealed class ExtraPasses(Workspace workspace, Dynamics dynamics, Simulator run, CancellationToken cancellation)
{
    /// <summary>A pass over one period of a cycle is this much more accurate than the run, down to a tolerance.</summary>
    private const double CloserErrorShare = 0.05, ToleranceForPeriod = 1e-10;

    private const int LeastStepsInPeriod = 32;

    /// <summary>For a pass without which a result has no value.</summary>
    private const long LeastStepLimit = 1_000_000;

    private readonly Stepper _stepper = run.Stepper;
    private readonly SolverSettings _settings = dynamics.Settings;

    public void FillGaps(List<Gap> gaps, Observer?[] observers)
    {
        foreach (var observer in observers)
        {
            foreach (var gap in gaps)
            {
                if (observer?.PartNeeded(gap) is { } needed)
                {
                    Pass(needed, [observer]);
                }
            }
        }
    }

    /// <summary>The stepper is on the ending's last snapshot, before and after.</summary>
    public void FillApproach(Ending ending, Observer?[] observers)
    {
        foreach (var observer in observers)
        {
            if (observer?.ApproachNeeded(_stepper.State, ending.Time) is { } stop)
            {
                Pass(RestOf(ending), [observer], stop);
                dynamics.Restore(ending.Last, _stepper.State);
            }
        }
    }

    /// <summary>Goes round a cycle once, and gives the average in each slot.</summary>
    public async ValueTask<double[]> AverageOverAsync(
        Snapshot point, double period, double until, Observer?[] observers, LanePool? companions)
    {
        var layout = dynamics.Unknowns.Layout;
        int[] slots = [.. layout.Quantities.SelectMany(quantity => quantity.Slots)];
        var average = new TimeAverage(workspace, dynamics, from: 0, new SlotSeries(dynamics.Unknowns, slots))
        {
            InLanes = dynamics.InLanesWithValues,
        };
        await GoRoundAsync(point, period, until, [average, .. observers], companions);
        var bySlot = new double[layout.SlotCount];
        foreach (var (slot, value) in slots.Zip(average.Averages()))
        {
            bySlot[slot] = value;
        }

        return bySlot;
    }

    /// <summary>
    /// The state from which another run can follow this one, whenever it was found to have settled. That is the state at the end
    /// time, if that is meant. Otherwise it is the equilibrium, or the cycle where its first entry to oscillate is highest, each
    /// without what vanishes.
    /// </summary>
    public Snapshot HandOn(Ending ending)
    {
        if (ending.LeftOff is null)
        {
            return ending.Last;
        }

        if (!_settings.IsEndTimeMeant || !Pass(RestOf(ending), []))
        {
            dynamics.Restore(ending.Last, _stepper.State);
            if (ending.OscillatingSlot is { } slot)
            {
                GoToHighest(ending, slot);
            }

            dynamics.RemoveVanishing(_stepper.State, ending.VanishingSlots);
        }

        return dynamics.Unknowns.Save(time: 0, _stepper.State);
    }

    /// <summary>Goes through a run that did not settle again. The stepper is left on the ending's last snapshot.</summary>
    public async ValueTask<double> FindLyapunovExponentAsync(Snapshot start, double from, Ending ending, LanePool? companions)
    {
        var monitor = new LyapunovMonitor(workspace, dynamics, run.Events, from, ending.Time);
        var effort = new Effort(Math.Max(4 * _settings.MaxSteps, LeastStepLimit));
        var loop = new StepLoop(dynamics, _stepper, effort, cancellation)
        {
            Monitors = [monitor, .. run.MonitorsWith([], run.Events)],
            Events = run.Events,
            LongestStep = run.StepLimit,
            Lanes = run.Lanes,
        };
        _stepper.ErrorShare = 1;
        var status = (await loop.RunAsync(start, ending.Time, companions)).Status;
        if (status != RunStatus.Failed && monitor.LeaveOutWhatIsGone(_stepper.State))
        {
            status = (await loop.RunAsync(start, ending.Time, companions)).Status;
        }

        dynamics.Restore(ending.Last, _stepper.State);
        return status == RunStatus.Failed ? double.NaN : monitor.Exponent;
    }

    private Gap RestOf(Ending ending) => new(ending.LeftOff!, _settings.EndTime, run.StepLimit);

    /// <summary>Goes along a cycle from a point of it, for at most one period.</summary>
    private ValueTask<bool> GoRoundAsync(Snapshot point, double period, double until, Observer?[] observers, LanePool? companions)
    {
        _stepper.ErrorShare = Math.Clamp(ToleranceForPeriod / _settings.Tolerance, CloserErrorShare, 1);
        var round = new Gap(point, until, Math.Min(run.StepLimit, period / LeastStepsInPeriod));
        return GoAsync(round, Math.Max(_settings.MaxSteps, LeastStepLimit), observers, stop: null, companions);
    }

    private void GoToHighest(Ending cycle, int slot)
    {
        var finder = new PeakFinder(workspace, dynamics, from: 0, new SlotSeries(dynamics.Unknowns, [slot]));
        var point = cycle.Last with { Time = 0 };
        GoRoundAsync(point, cycle.Period, until: cycle.Period, [finder], companions: null).Completed();
        GoRoundAsync(point, cycle.Period, until: finder.HighestOf(0)?.Time ?? 0, [], companions: null).Completed();
    }

    /// <returns>Whether it got through the gap.</returns>
    private bool Pass(Gap gap, Observer?[] observers, RunMonitor? stop = null)
    {
        _stepper.ErrorShare = 1;
        return GoAsync(gap, _settings.MaxSteps, observers, stop, companions: null).Completed();
    }

    /// <summary>A run that has settled has no more events, unless they are part of what repeats.</summary>
    private async ValueTask<bool> GoAsync(Gap gap, long stepLimit, Observer?[] observers, RunMonitor? stop, LanePool? companions)
    {
        var events = run.Repetition is null ? null : run.Events;
        var loop = new StepLoop(dynamics, _stepper, new(stepLimit), cancellation)
        {
            Monitors = run.MonitorsWith(observers, events, stop),
            Events = events,
            LongestStep = gap.LongestStep,
            Lanes = run.Lanes,
        };
        loop.Return(gap.From);
        (events is null ? null : run.Forcing)?.Begin(_stepper);
        var isCutOff = (await loop.ContinueAsync(gap.Until, companions)).Status is RunStatus.StepLimit or RunStatus.Failed;
        foreach (var observer in isCutOff ? observers : [])
        {
            observer?.MissRestOf(gap, _stepper.Time);
        }

        return !isCutOff;
    }
}
