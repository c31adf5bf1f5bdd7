using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>One run's place in a <see cref="LaneStepper"/>. Awaiting it waits for a step to be shown, or for its last.</summary>
internal sealed class Lane(LaneStepper stepper, int index) : ICriticalNotifyCompletion
{
    private readonly LaneMemory _memory = stepper.Memory;

    /// <summary>For each unknown, where its entry lies in a block.</summary>
    private readonly int[] _places = new int[stepper.System.Entries];
    private readonly int _row = stepper.System.RowLength;
    private int _dimension;
    private double _stepsLeft;
    private CancellationToken _cancellation;
    private Action? _continuation;

    /// <summary>Whether the last try was left to the run's own stepper.</summary>
    public bool IsRefused
    {
        [MethodImpl(Inline)]
        get => LaneMemory.IsSet(_memory.IsRefused[index]);
    }

    public bool CanGoOn => !IsRefused && Time < _memory.Until[index] && _memory.StepsLeft[index] > 0;

    public double Time => _memory.Time[index];

    public double StartTime => _memory.StartTime[index];

    public double Length => _memory.Length[index];

    public double NextLength => _memory.NextLength[index];

    public double Stiffness => _memory.Stiffness[index];

    /// <summary>See <see cref="Corridor.MostLongSteps"/>.</summary>
    public long LongStepsLeft => (long)_memory.LongStepsLeft[index];

    /// <summary>Whether its integrals hold the last step.</summary>
    public bool HasIntegratedStep => stepper.Integrals.HasLastStepOf(index);

    public double IntegratedTime => stepper.Integrals.DurationIn(index);

    public bool IsCompleted
    {
        get
        {
            if (!stepper.IsShared)
            {
                stepper.Advance(_cancellation);
            }

            return !stepper.IsShared;
        }
    }

    public Lane GetAwaiter() => this;

    public void GetResult() => _continuation = null;

    public void OnCompleted(Action continuation) => _continuation = continuation;

    public void UnsafeOnCompleted(Action continuation) => _continuation = continuation;

    public void Resume() => _continuation!();

    public Integral IntegralOf(int integrand) => stepper.Integrals.Of(integrand, index);

    /// <summary>The unknowns that it has entries for. One after those is the time.</summary>
    public int Count { get; private set; }

    /// <summary>Of one of those, since the lane was entered.</summary>
    public (double Lowest, double Highest) RangeOf(int unknown) =>
        (_memory.Lowest[_places[unknown]], _memory.Highest[_places[unknown]]);

    public void Enter(Corridor corridor, LaneStart start, CancellationToken cancellation)
    {
        var memory = _memory;
        _cancellation = cancellation;
        Count = corridor.Source.Load(stepper.System, index, _places);
        _dimension = start.Dimension;
        ClearEntries();
        for (var unknown = 0; unknown < Count; unknown++)
        {
            var at = _places[unknown] = (_places[unknown] * _row) + index;
            memory.Start[at] = memory.Lowest[at] = memory.Highest[at] = start.State[unknown];
            memory.Stages[0][at] = start.Rates[unknown];
            memory.Low[at] = corridor.Low[unknown];
            memory.High[at] = corridor.High[unknown];
            memory.SinksBelow[at] = corridor.SinksBelow[unknown];
        }

        var caution = LaneStepper.Caution / start.ErrorShare;
        memory.ErrorWeight[index] = caution * caution / Math.Max(Count, 1);
        memory.Until[index] = corridor.Until;
        memory.LongestStep[index] = corridor.LongestStep;
        memory.LeastMovement[index] = corridor.LeastMovement;
        memory.Tolerance[index] = corridor.Source.Tolerance;
        memory.StepsLeft[index] = _stepsLeft = Math.Min(corridor.MostSteps, 1L << 52);
        memory.LongStepsLeft[index] = corridor.MostLongSteps;
        memory.Time[index] = start.Time;
        memory.NextLength[index] = start.Length;
        memory.Stiffness[index] = start.Stiffness;
        memory.LastError[index] = memory.Rejections[index] = memory.HasStepped[index] = 0;
        stepper.Integrals.Clear(index, corridor.IntegratesFrom);
        if (corridor.Carried is { } change)
        {
            stepper.Carry(index, _places.AsSpan(0, Count), change);
        }
    }

    /// <summary>Has the steps shown that end at a time or later, and allows at most so many more.</summary>
    public void Continue(double shownFrom, long mostSteps)
    {
        _memory.ShownFrom[index] = shownFrom;
        _memory.StepsLeft[index] = _stepsLeft = AtMost(_stepsLeft, mostSteps);
    }

    /// <summary>Those since the last call.</summary>
    public long TakeSteps()
    {
        var steps = _stepsLeft - _memory.StepsLeft[index];
        _stepsLeft -= steps;
        return (long)steps;
    }

    /// <summary>What its steps have made of the change that it carries. That of the time stays as it is.</summary>
    public void ReadChanges(Block changes)
    {
        for (var unknown = 0; unknown < Count; unknown++)
        {
            changes[unknown] = stepper.Disturbances!.At(_places[unknown]);
        }
    }

    public void Leave() => stepper.SetOccupied(index, false);

    [MethodImpl(Inline)]
    public void ReadState(Block state) =>
        Read(LaneMemory.IsSet(_memory.HasStepped[index]) ? _memory.End : _memory.Start, state, Time);

    [MethodImpl(Inline)]
    public void ReadStart(Block state) => Read(_memory.Start, state, StartTime);

    [MethodImpl(Inline)]
    public void ReadStage(int stage, Block rates) => Read(_memory.Stages[stage], rates, ofTime: 1);

    /// <summary>Writes a row for each entry, with its values at eight fractions of the last step.</summary>
    [MethodImpl(Hot)]
    public void Interpolate(Block fractions, Block rows)
    {
        var (memory, stages, length) = (_memory, _memory.Stages, All(Length));
        for (var at = 0; at < Group; at += Width)
        {
            // The second stage has no weight.
            var theta = fractions.At(at);
            Vec first = DormandPrince.DenseWeight(0, theta), third = DormandPrince.DenseWeight(2, theta);
            Vec fourth = DormandPrince.DenseWeight(3, theta), fifth = DormandPrince.DenseWeight(4, theta);
            Vec sixth = DormandPrince.DenseWeight(5, theta), seventh = DormandPrince.DenseWeight(6, theta);
            for (int entry = 0, i = index; entry < _places.Length; entry++, i += _row)
            {
                var sum = Fma(third, All(stages[2][i]), first * stages[0][i]);
                sum = Fma(fifth, All(stages[4][i]), Fma(fourth, All(stages[3][i]), sum));
                sum = Fma(seventh, All(stages[6][i]), Fma(sixth, All(stages[5][i]), sum));
                var inside = Fma(sum, length, All(memory.Start[i]));
                rows.At((entry * Group) + at) = Where(Less(theta, Vec.One), inside, All(memory.End[i]));
            }
        }
    }

    /// <summary>Each vector is stored whole. The processor stalls on reading one that was just written in parts.</summary>
    [MethodImpl(Inline)]
    private void Read(Block entries, Block unknowns, double ofTime)
    {
        var places = _places;
        for (var first = 0; first <= Count; first += Width)
        {
            var values = Before(Count + 1, first) & All(ofTime);
            for (var unknown = Math.Min(Count, first + Width) - 1; unknown >= first; unknown--)
            {
                values = Where(Before(unknown + 1, first), All(entries[places[unknown]]), values);
            }

            unknowns.At(first) = values & Before(_dimension, first);
        }
    }

    private void ClearEntries()
    {
        var memory = _memory;
        for (var at = index; at < _places.Length * _row; at += _row)
        {
            memory.Start[at] = memory.Stages[0][at] = memory.Low[at] = memory.High[at] = 0;
        }
    }
}

/// <summary>Where steps in a lane begin, and how.</summary>
/// <param name="State">The unknowns.</param>
/// <param name="Rates">Theirs.</param>
/// <param name="Dimension">Their number.</param>
internal readonly record struct LaneStart(Block State, Block Rates, int Dimension)
{
    public double Time { get; init; }

    /// <summary>That of the first try.</summary>
    public double Length { get; init; }

    public double ErrorShare { get; init; }

    public double Stiffness { get; init; }
}
