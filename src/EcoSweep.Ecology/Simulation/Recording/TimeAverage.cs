using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;
using static EcoSweep.Ecology.Simulation.Recording.NodeSamples;

namespace EcoSweep.Ecology.Simulation.Recording;

/// <summary>
/// Averages numbers over the steps from a time on. A step is accurate for the unknowns, but a value may change by many orders of
/// magnitude within it, and a measure may jump. So each step is halved until Lobatto's four-point rule agrees with its
/// seven-point extension (Gander and Gautschi 2000).
/// </summary>
internal class TimeAverage(Workspace workspace, Dynamics dynamics, double from, Series series) : Observer
{
    /// <summary>A number that needs more halvings in one step is rounding noise, and is not waited for again.</summary>
    private const int MostHalvings = 200;

    private readonly Sums[] _sums = NewSums(series.Count);
    private double[]? _held;
    private int _halvingsLeft;

    /// <summary>Whether the present lane integrates its numbers.</summary>
    private bool _isInLane;

    /// <summary>The time that has been added so far.</summary>
    public double Duration { get; private set; }

    /// <summary>Whether it lacks some of the rounds that the run skipped.</summary>
    public bool HasHole { get; private set; }

    /// <summary>Whether its time goes on after the run has found a cycle.</summary>
    public bool FollowsCycle { get; init; } = true;

    /// <summary>The run's rates in a lane that integrates its numbers, if there is one.</summary>
    public ILaneSource? InLanes { get; init; }

    /// <summary>Of the present part of a step.</summary>
    protected NodeSamples Samples
    {
        [MethodImpl(Inline)]
        get => field ??= new(workspace, dynamics.Capacity, series);
    }

    public override bool IsNeeded => _sums.Length > 0;

    public override double NextNeededTime => _isInLane ? double.PositiveInfinity : from;

    public override void Narrow(Corridor corridor, Stepper stepper) =>
        _isInLane = InLanes is not null && corridor.TryIntegrate(InLanes, from);

    public override void AfterLane(Lane lane)
    {
        for (var at = 0; _isInLane && lane.IntegratedTime > 0 && at < _sums.Length; at++)
        {
            var integral = lane.IntegralOf(at);
            ref var sums = ref _sums[at];
            sums.Include(integral.Least);
            sums.Include(integral.Most);
            sums.Integral += integral.Total;
            sums.Size += integral.Size;
        }

        Duration += _isInLane ? lane.IntegratedTime : 0;
    }

    public override void Begin(Stepper stepper)
    {
        Array.Fill(_sums, new());
        Duration = 0;
    }

    public override Gap? PartNeeded(Gap gap) => IsNeeded && gap.Until > from && (FollowsCycle || gap.Cycle is null) ? gap : null;

    /// <summary>What is missed of a cycle is known from its period.</summary>
    public override void MissRestOf(Gap gap, double time) => HasHole |= gap.Cycle is null;

    /// <summary>Adds numbers that hold for a time.</summary>
    [MethodImpl(Inline)]
    public virtual void Add(double[] values, double duration)
    {
        var at = 0;
        foreach (ref var sums in duration > 0 ? _sums.AsSpan() : [])
        {
            var value = values[at++];
            sums.Include(value);
            sums.Integral += duration * value;
        }

        Duration += duration;
    }

    /// <summary>An average lies among the values, so that of a constant is exact.</summary>
    public double[] Averages() =>
        Array.ConvertAll(_sums, sums => AtMost(AtLeast(sums.Integral / Duration, sums.Least), sums.Most));

    [MethodImpl(Hot)]
    protected override void Observe(Step step)
    {
        if (step.EndTime > from && step.IsDiscrete)
        {
            series.Sample(step.Start, _held ??= new double[_sums.Length]);
            AddHeld(_held, AtLeast(step.StartTime, from), step.EndTime);
        }
        else if (step.EndTime > from && !(_isInLane && step.IsIntegrated))
        {
            var start = step.StartTime >= from ? 0 : (from - step.StartTime) / step.Length;
            _halvingsLeft = MostHalvings;
            Integrate(step, start, 1, whole: 1 - start);
        }
    }

    /// <summary>Takes in a step all through which the numbers hold.</summary>
    protected virtual void AddHeld(double[] values, double start, double end) => Add(values, end - start);

    /// <summary>Takes in a part of a step whose samples are close enough.</summary>
    protected virtual void AddPart(Step step, double start, double end)
    {
        var duration = (end - start) * step.Length;
        foreach (ref var sums in _sums.AsSpan())
        {
            sums.Integral += duration * sums.Fine;
            sums.Size += duration * sums.PartSize;
        }

        Duration += duration;
    }

    private static Sums[] NewSums(int count)
    {
        var sums = new Sums[count];
        Array.Fill(sums, new());
        return sums;
    }

    /// <summary>Adds the part of a step between two fractions of it.</summary>
    [MethodImpl(Hot)]
    private void Integrate(Step step, double start, double end, double whole)
    {
        var (samples, isAccurate, number) = (Samples, true, 0);
        samples.Take(step, start, end);
        foreach (ref var sums in _sums.AsSpan())
        {
            sums.TakeIn(samples.Of(number++));

            // The error is weighed against the size that the number has had, so a jump needs a limited number of halvings.
            var size = Math.Max(sums.PartSize * (end - start), Duration > 0 ? whole * sums.Size / Duration : 0);
            var isRough = Math.Abs(sums.Fine - sums.Coarse) * (end - start) > dynamics.Settings.Tolerance * size;
            sums.IsNoise |= isRough && _halvingsLeft <= 0;
            isAccurate &= !isRough || sums.IsNoise;
        }

        if (isAccurate)
        {
            AddPart(step, start, end);
            return;
        }

        _halvingsLeft--;
        Integrate(step, start, (start + end) / 2, whole);
        Integrate(step, (start + end) / 2, end, whole);
    }

    /// <summary>
    /// For one number: its means over the present part by each rule, and its integrals so far. Sizes are of its magnitude.
    /// </summary>
    private struct Sums()
    {
        public double Fine, Coarse, PartSize;
        public double Integral, Size;
        public double Least = double.PositiveInfinity, Most = double.NegativeInfinity;
        public bool IsNoise;

        [MethodImpl(Inline)]
        public void TakeIn(Block atNodes)
        {
            var (fine, coarse, size, least, most) = (0.0, 0.0, 0.0, Least, Most);
            for (var node = 0; node < Nodes.Length; node++)
            {
                var value = atNodes[node];
                (least, most) = (AtMost(least, value), AtLeast(most, value));
                fine += FineWeights[node] * value;
                coarse += CoarseWeights[node] * value;
                size += FineWeights[node] * Math.Abs(value);
            }

            (Fine, Coarse, PartSize, Least, Most) = (fine, coarse, size, least, most);
        }

        [MethodImpl(Inline)]
        public void Include(double value)
        {
            if (value < Least || value > Most)
            {
                (Least, Most) = (AtMost(Least, value), AtLeast(Most, value));
            }
        }
    }
}
