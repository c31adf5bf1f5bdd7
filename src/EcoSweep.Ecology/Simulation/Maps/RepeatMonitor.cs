using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Maps;

/// <summary>
/// Compares the values at the beginning of each period with some earlier ones, as Brent's search for a cycle does. Where they
/// have come back, it tests the orbit. It ends the run on a stable one, and leaves an unstable one that holds it.
/// </summary>
internal sealed class RepeatMonitor(Workspace workspace, Dynamics dynamics, RepeatedMap map, StepLoop loop) : WatchingMonitor
{
    private const int LongestOrbit = 10_000;

    /// <summary>In periods, what the tests may cost beyond a third of the run's own.</summary>
    private const int Allowance = 200;

    /// <summary>A test goes round its orbit about so often.</summary>
    private const int RoundsInTest = 10;

    /// <summary>Too small to disturb a run that is leaving by itself.</summary>
    private const double Nudge = 1e-12;

    private readonly ValueScales _scales = new(dynamics.Unknowns.Layout, map);
    private readonly Block _state = workspace.Block(dynamics.Capacity);
    private readonly double[] _values = new double[dynamics.Unknowns.Layout.SlotCount];
    private readonly double[] _earlier = new double[dynamics.Unknowns.Layout.SlotCount];
    private readonly double[] _inStep = new double[dynamics.Unknowns.Layout.SlotCount];

    /// <summary>The periods of the two, or 0 before the first.</summary>
    private long _index, _earlierIndex;
    private int _lastCount;
    private double? _distanceToUnstable;

    /// <summary>The orbit that the run ends on.</summary>
    public MapOrbit? Found { get; private set; }

    public override void Begin(Stepper stepper)
    {
        dynamics.Unknowns.WriteValues(stepper.State, _values);
        _scales.Forget();
        (_index, _earlierIndex, _lastCount) = (0, 0, 1);
        _distanceToUnstable = null;
        Found = null;
    }

    public override double LongestStep(Block state, Block rates) => map.Period;

    public override void Narrow(Corridor corridor, Stepper stepper) => corridor.LimitLength(map.Period);

    public override Verdict AfterStep(Stepper stepper)
    {
        var step = stepper.LastStep;
        var index = (long)Math.Floor(step.StartTime / map.Period);
        index += map.TimeOf(index) < step.StartTime ? 1 : 0;
        var beginsPeriod = index >= map.First && index > _index && map.TimeOf(index) < step.EndTime;
        if (beginsPeriod)
        {
            step.InterpolateClosely((map.TimeOf(index) - step.StartTime) / step.Length, _state);
            map.WriteValues(_state, _values);
            _index = index;
            FindRefilled(step);
        }

        // A generation begins where the last has ended, but a longer period may have its largest values anywhere.
        if (dynamics.IsForced)
        {
            dynamics.Unknowns.WriteValues(step.End, _inStep);
            _scales.Follow(_inStep);
        }

        _scales.Follow(_values);
        var verdict = beginsPeriod && Found is null ? Compare(stepper) : Verdict.GoOn;

        // At a stop, its events come first.
        return Found is not null && stepper.Time < loop.NextStop ? AtStop(stepper) : verdict;
    }

    public override Verdict AtStop(Stepper stepper)
    {
        if (Found is not { } orbit)
        {
            return Verdict.GoOn;
        }

        var isSteady = orbit.Count == 1 && !dynamics.IsForced && !(loop.Events?.LastTime >= map.TimeOf(_index));
        return Verdict.Stop(isSteady ? RunStatus.Equilibrium : RunStatus.Cycle, orbit.Remark);
    }

    public override Verdict AtEndTime(Stepper stepper)
    {
        Found = _index == 0 ? null : TestFor(_lastCount).Run(_values);
        return AtStop(stepper);
    }

    /// <summary>What a run that has not settled is doing.</summary>
    public string DescribeMotion() =>
        _index == 0 ? Remarks.NoPeriodBegun
        : !MapMotion.RepeatsLater(map, _scales, _values, _index) ? Remarks.NotPeriodic
        : MapMotion.Describe(map, _scales, _values, _index);

    /// <summary>Whether a density that has reached 0 by itself would grow on an orbit, if there were any of it.</summary>
    public bool WouldLostDensityGrow(MapOrbit orbit)
    {
        int[] lost =
            [.. map.Slots.Except(orbit.VanishingSlots).Where(slot => _scales.WasPresent(slot) && orbit.Values[slot] == 0)];
        if (lost is [] || map.HasJumps || loop.Events is not null || dynamics.Settings.Floor > 0 || dynamics.IsContinuous)
        {
            return false;
        }

        double[] values = [.. orbit.Values];
        Array.ForEach(lost, slot => values[slot] = FadingDensities.Deepest);
        var slopes = map.Slopes(values, orbit.Index, orbit.Count, lost, Array.ConvertAll(lost, _ => FadingDensities.Deepest));
        return slopes is not null && new Spectrum(slopes, lost.Length).Radius > 1 + map.SlopePrecision;
    }

    private void FindRefilled(Step step)
    {
        const double ShareOfPeriod = 1e-5;
        if (dynamics.IsContinuous && loop.Events is not null)
        {
            var soon = Math.Min(map.TimeOf(_index) + (ShareOfPeriod * map.Period), step.EndTime);
            step.InterpolateClosely((soon - step.StartTime) / step.Length, _state);
            dynamics.Unknowns.WriteValues(_state, _inStep);
            _scales.FindRefilled(_values, _inStep, (soon - map.TimeOf(_index)) / map.Period);
            dynamics.Unknowns.WriteValues(step.Start, _inStep);
            _scales.FindEmptied(_inStep);
        }
    }

    private Verdict Compare(Stepper stepper)
    {
        var count = _index - _earlierIndex;
        var hasReturned = _earlierIndex > 0 && _scales.AreClose(_values, _earlier, map.Radius);
        if (hasReturned || _earlierIndex == 0 || count > Math.Min(2 + ((_index - map.First) / 4), LongestOrbit))
        {
            _values.CopyTo(_earlier, 0);
            _earlierIndex = _index;
        }

        if (!hasReturned)
        {
            return Verdict.GoOn;
        }

        _lastCount = (int)count;
        var budget = Allowance + ((_index - map.First) / 3);
        var isCovered = map.Spent + (RoundsInTest * count) <= budget && count * dynamics.Dimension <= 100 * budget;
        return isCovered ? Test(stepper) : Verdict.GoOn;
    }

    private Verdict Test(Stepper stepper)
    {
        var test = TestFor(_lastCount);
        Found = test.Run(_values);
        var isHeld = test.DistanceToUnstable <= 2 * _distanceToUnstable;
        _distanceToUnstable = test.DistanceToUnstable;
        for (var unknown = 0; isHeld && unknown < dynamics.Dimension; unknown++)
        {
            // It is uneven, so that it has a part in every mode.
            var unit = dynamics.Unknowns.IsLevel(unknown) ? 1 : _scales.UnitOf(_values, dynamics.Unknowns.SlotOf[unknown]);
            var isFixed =
                dynamics.Unknowns.IsEmpty(unknown, stepper.State) || dynamics.Unknowns.SegmentOf(unknown).Quantity.IsClock;
            stepper.State[unknown] += isFixed ? 0 : Nudge * unit / (unknown + 1);
        }

        return isHeld ? Verdict.Changed : Verdict.GoOn;
    }

    private MapOrbitTest TestFor(int count) => new(dynamics, map, _scales, _index, count)
    {
        MustFollowFading = loop.Events is { WatchesState: true },
        PeriodsLeft = dynamics.IsForced ? double.PositiveInfinity : Math.Max(0, dynamics.Settings.EndTime - map.TimeOf(_index)),
    };
}
