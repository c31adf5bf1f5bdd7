using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Recording;

/// <summary>Writes some numbers that depend on the state.</summary>
internal delegate void Sampler(Block state, Span<double> values);

/// <summary>
/// Averages numbers over the steps from a time on. A step is accurate for the unknowns, but a value may change by many orders of
/// magnitude within it, and a measure may jump. So each step is halved until Lobatto's four-point rule agrees with its
/// seven-point extension (Gander and Gautschi 2000).
/// </summary>
internal class TimeAverage(Workspace workspace, Dynamics dynamics, double from, int count, Sampler sample) : Observer
{
    /// <summary>A number that needs more halvings in one step is rounding noise, and is not waited for again.</summary>
    private const int MostHalvings = 200;

    private readonly Block _state = workspace.Block(dynamics.Capacity);
    private readonly Sums[] _sums = new Sums[count];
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

    /// <summary>The numbers at each node of the present part of a step.</summary>
    protected double[][] Rows => field ??= [.. Enumerable.Range(0, Nodes.Length).Select(_ => new double[count])];

    /// <summary>As shares of the interval: 0, (1 ± √(2/3)) / 2, (1 ± √(1/5)) / 2, 1/2 and 1.</summary>
    public static ReadOnlySpan<double> Nodes =>
        [0, 0.091751709536136984, 0.27639320225002103, 0.5, 0.72360679774997897, 0.90824829046386302, 1];

    public static ReadOnlySpan<double> FineWeights =>
        [11.0 / 420, 36.0 / 245, 125.0 / 588, 8.0 / 35, 125.0 / 588, 36.0 / 245, 11.0 / 420];

    public static ReadOnlySpan<double> CoarseWeights => [1.0 / 12, 0, 5.0 / 12, 0, 5.0 / 12, 0, 1.0 / 12];

    public override bool IsNeeded => count > 0;

    public override double NextNeededTime => _isInLane ? double.PositiveInfinity : from;

    public override void Narrow(Corridor corridor, Stepper stepper) =>
        _isInLane = InLanes is not null && corridor.TryIntegrate(InLanes, from);

    public override void AfterLane(Lane lane)
    {
        for (var at = 0; _isInLane && lane.IntegratedTime > 0 && at < count; at++)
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
        Array.Clear(_sums);
        Duration = 0;
    }

    public override Gap? PartNeeded(Gap gap) => IsNeeded && gap.Until > from && (FollowsCycle || gap.Cycle is null) ? gap : null;

    /// <summary>What is missed of a cycle is known from its period.</summary>
    public override void MissRestOf(Gap gap, double time) => HasHole |= gap.Cycle is null;

    /// <summary>Adds numbers that hold for a time.</summary>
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

    protected override void Observe(Step step)
    {
        if (step.EndTime > from && step.IsDiscrete)
        {
            sample(step.Start, Rows[0]);
            AddHeld(Rows[0], AtLeast(step.StartTime, from), step.EndTime);
        }
        else if (step.EndTime > from && !(_isInLane && step.IsIntegrated))
        {
            var start = step.StartTime >= from ? 0 : (from - step.StartTime) / step.Length;
            _halvingsLeft = MostHalvings;
            Integrate(step, start, 1, whole: 1 - start);
        }
    }

    protected void SampleAt(Step step, double fraction, double[] row)
    {
        step.InterpolateClosely(fraction, _state);
        sample(_state, row);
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

    /// <summary>Adds the part of a step between two fractions of it.</summary>
    private void Integrate(Step step, double start, double end, double whole)
    {
        SampleRules(step, start, end);
        var isAccurate = true;
        foreach (ref var sums in _sums.AsSpan())
        {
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

    private void SampleRules(Step step, double start, double end)
    {
        foreach (ref var sums in _sums.AsSpan())
        {
            sums.Fine = sums.Coarse = sums.PartSize = 0;
        }

        for (var node = 0; node < Nodes.Length; node++)
        {
            var values = Rows[node];
            SampleAt(step, Blend(start, end, Nodes[node]), values);
            for (var at = 0; at < count; at++)
            {
                ref var sums = ref _sums[at];
                sums.Include(values[at]);
                sums.Fine += FineWeights[node] * values[at];
                sums.Coarse += CoarseWeights[node] * values[at];
                sums.PartSize += FineWeights[node] * Math.Abs(values[at]);
            }
        }
    }

    /// <summary>
    /// For one number: its means over the present part by each rule, and its integrals so far. Sizes are of its magnitude.
    /// </summary>
    private struct Sums
    {
        public double Fine, Coarse, PartSize;
        public double Integral, Size;
        public double Least, Most;
        public bool IsNoise;
        private bool _hasValue;

        public void Include(double value)
        {
            Least = _hasValue ? AtMost(Least, value) : value;
            Most = _hasValue ? AtLeast(Most, value) : value;
            _hasValue = true;
        }
    }
}
