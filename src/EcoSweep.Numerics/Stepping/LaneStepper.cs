using System.Numerics;
using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>
/// Takes steps of <see cref="DormandPrince"/> for several copies of a small system at once, each with its own
/// time and step length. A lane's numbers are the same whatever the others hold.
/// </summary>
internal sealed class LaneStepper : LaneGroup
{
    /// <summary>The estimated error is multiplied by this, which makes the results about as accurate as implicit steps.</summary>
    public const double Caution = 4;

    /// <summary>From this <see cref="LaneMemory.Stiffness"/> on, implicit steps are worth their far higher cost.</summary>
    public const double MostStiffness = 1000;

    /// <summary>In lifetimes of the fastest mode: a step that is about as long as stability allows.</summary>
    private const double StableLength = 2.5;

    /// <summary>
    /// A step that is held back counts the more if it moves the state less than the first of these, or if it would take more than
    /// the second to reach the next stop.
    /// </summary>
    private const double SlowMovement = 3e-3, EndlessSteps = 1e5, StiffnessOfSlowStep = 25;

    /// <summary>More failed tries, or a shorter step as a share of the time passed, mean a jump or a singularity.</summary>
    private const double MostRejections = 6, LeastShareOfTime = 1e-9;

    /// <summary>Binary logarithms of the factors from one length to the next.</summary>
    private const double Safety = -0.2, MostShrinkage = -2.3, MostGrowth = 3;

    private readonly Workspace _workspace;
    private readonly Lane[] _lanes;
    private readonly Block _trial, _allowed, _stageTime;
    private readonly int _row, _size;

    /// <summary>The lanes that carry a change.</summary>
    private int _carrying;

    public LaneStepper(Workspace workspace, LaneSystem system)
    {
        System = system;
        _workspace = workspace;
        _row = system.RowLength;
        _lanes = new Lane[system.LaneCount];
        Memory = new(workspace, system.Entries, _row);
        Integrals = new(workspace, system.Integrands, _row);
        _size = system.Entries * _row;
        _trial = workspace.Block(_size);
        _allowed = workspace.Block(_size);
        _stageTime = workspace.Block(_row);
    }

    public LaneSystem System { get; }

    /// <summary>Whether a <see cref="LanePool"/> takes its steps. If not, its one run does so while it waits.</summary>
    public bool IsShared => _lanes.Length > 1;

    public LaneMemory Memory { get; }

    public LaneIntegrals Integrals { get; }

    /// <summary>Null until a lane has carried a change.</summary>
    public LaneDisturbances? Disturbances { get; private set; }

    public Lane Occupy()
    {
        var index = 0;
        while (LaneMemory.IsSet(Memory.IsOccupied[index]))
        {
            index++;
        }

        SetOccupied(index, true);
        return _lanes[index] ??= new(this, index);
    }

    public void SetOccupied(int index, bool isOccupied)
    {
        Memory.IsOccupied[index] = LaneMemory.Mask(isOccupied);
        Memory.IsDue[index] = LaneMemory.Mask(false);
        Occupied += isOccupied ? 1 : -1;
        _carrying -= LaneMemory.IsSet(Memory.CarriesChange[index]) ? 1 : 0;
        Memory.CarriesChange[index] = Memory.MissesChange[index] = LaneMemory.Mask(false);
    }

    /// <summary>Has a lane carry a change until it is left.</summary>
    public void Carry(int index, ReadOnlySpan<int> places, CarriedChange change)
    {
        Disturbances ??= new(_workspace, System, Memory);
        Disturbances.Put(index, places, change);
        Memory.CarriesChange[index] = LaneMemory.Mask(true);
        _carrying++;
    }

    /// <summary>Takes steps until one is to be shown, or some lane can take no more. If cancelled, none can.</summary>
    public override void Advance(CancellationToken cancellation)
    {
        while (!TryStep())
        {
            if (cancellation.IsCancellationRequested)
            {
                Memory.IsRefused.CopyFrom(Memory.IsOccupied, _row);
                Memory.IsDue.CopyFrom(Memory.IsOccupied, _row);
                return;
            }
        }
    }

    public override void ResumeDue()
    {
        for (var index = 0; index < _lanes.Length; index++)
        {
            if (LaneMemory.IsSet(Memory.IsDue[index]))
            {
                _lanes[index].Resume();
            }
        }
    }

    /// <summary>Piecewise linear between the powers of 2, since a double's upper bits are nearly its logarithm.</summary>
    [MethodImpl(Inline)]
    private static Vec RoughLog2(Vec x)
    {
        var upperBits = (x.As<double, ulong>() >>> 32) + All(Elementary.Rounder).As<double, ulong>();
        return (upperBits.As<ulong, double>() - All(Elementary.Rounder + 0x3FF00000)) * (1.0 / (1 << 20));
    }

    [MethodImpl(Inline)]
    private static Vec RoughExp2(Vec x) =>
        (Fma(x, All(1 << 20), All(Elementary.Rounder + 0x3FF00000)).As<double, ulong>() << 32).As<ulong, double>();

    /// <returns>Whether any lane is due.</returns>
    [MethodImpl(Hot)]
    private bool TryStep()
    {
        const int Last = DormandPrince.Stages - 1;
        var (memory, stride) = (Memory, System.Stride);
        BeginTry(stride);
        for (var stage = 1; stage <= Last; stage++)
        {
            var state = stage == Last ? memory.End : _trial;
            DormandPrince.WriteStageInLanes(System, stage, memory.Stages, memory.Start, memory.Length, state);
            memory.WriteTimesOf(stage, stride, _stageTime);
            System.Rates(state, _stageTime, memory.Stages[stage], Integrals.Stages[stage]);
        }

        System.AllowedErrors(memory.Start, memory.End, _allowed);
        var disturbances = _carrying > 0 ? Disturbances : null;
        disturbances?.Try(_allowed);
        var isAnyDue = false;
        for (var at = 0; at < _row; at += stride)
        {
            Judge(at);
            if (System.Integrands > 0)
            {
                memory.IsDue.At(at) |= Integrals.Add(memory, at);
            }

            isAnyDue |= AnySet(memory.IsDue.At(at));
        }

        disturbances?.Take();
        return isAnyDue;
    }

    /// <summary>The last stage of a step is the first of the next.</summary>
    [MethodImpl(Inline)]
    private void BeginTry(int stride)
    {
        var memory = Memory;
        Block first = memory.Stages[0], last = memory.Stages[DormandPrince.Stages - 1];
        for (nint i = 0; i < _size; i += stride)
        {
            var hasStepped = memory.HasStepped.At(i & (_row - 1));
            memory.Start.At(i) = Where(hasStepped, memory.End.At(i), memory.Start.At(i));
            first.At(i) = Where(hasStepped, last.At(i), first.At(i));
        }

        for (var at = 0; at < _row; at += stride)
        {
            var length = AtMost(memory.NextLength.At(at), memory.LongestStep.At(at));
            memory.StartTime.At(at) = memory.Time.At(at);
            memory.Length.At(at) = memory.IsOccupied.At(at) & AtMost(length, memory.Until.At(at) - memory.Time.At(at));
        }
    }

    /// <summary>Takes, repeats or refuses the try in each lane of one vector.</summary>
    [MethodImpl(Hot)]
    private void Judge(int at)
    {
        var (memory, length) = (Memory, Memory.Length.At(at));
        Vec errors = Vec.Zero, rateGaps = Vec.Zero, stateGaps = Vec.Zero, movement = Vec.Zero, isOutside = Vec.Zero;
        for (nint i = at; i < _size; i += _row)
        {
            var (start, end, perAllowed) = (memory.Start.At(i), memory.End.At(i), Vec.One / _allowed.At(i));
            var error = DormandPrince.Error(memory.Stages, i) * length * perAllowed;
            var rateGap = (memory.Stages[6].At(i) - memory.Stages[5].At(i)) * length * perAllowed;
            var stateGap = (end - _trial.At(i)) * perAllowed;
            errors = Fma(error, error, errors);
            rateGaps = Fma(rateGap, rateGap, rateGaps);
            stateGaps = Fma(stateGap, stateGap, stateGaps);

            var sinks = Less(end, AtMost(start, memory.SinksBelow.At(i)));
            movement = AtLeast(movement, ZeroWhere(sinks, Abs(end - start) * perAllowed));

            // Where the first rate would lead, the entry may have dipped within the step.
            var lowest = AtMost(end, Fma(length, memory.Stages[0].At(i), start));
            isOutside |= Less(lowest, memory.Low.At(i)) | Less(memory.High.At(i), end);
        }

        errors *= memory.ErrorWeight.At(at);
        movement *= memory.Tolerance.At(at);
        var isAccurate = Less(errors, Vec.One);
        var isLast = ~Less(length, memory.Until.At(at) - memory.Time.At(at));
        var isLong = isAccurate & Less(Step.LongLength * Step.LongLength * stateGaps, rateGaps);
        var longStepsLeft = memory.LongStepsLeft.At(at) -= isLong & Vec.One;
        var isRefused = ~AreFinite(errors)
            | (isLong & Less(longStepsLeft, Vec.One))
            | (isAccurate & (isOutside | memory.MissesChange.At(at) | ~Less(memory.LeastMovement.At(at), movement)))
            | ZeroWhere(isLast, ~Less(LeastShareOfTime * memory.Time.At(at), length))
            | Less(All(MostRejections), memory.Rejections.At(at))
            | Less(All(MostStiffness), memory.Stiffness.At(at));
        var isTaken = ZeroWhere(isRefused, isAccurate & memory.IsOccupied.At(at));
        memory.IsRefused.At(at) = isRefused & memory.IsOccupied.At(at);
        memory.HasStepped.At(at) = isTaken;
        ChooseLength(at, errors, isTaken, isLast, isRefused);
        WeighStiffness(at, isTaken, rateGaps, stateGaps, movement);
        Take(at, isTaken, isLast);
    }

    /// <summary>The share of the last step's error keeps the lengths even where stability limits them.</summary>
    [MethodImpl(Inline)]
    private void ChooseLength(int at, Vec squaredError, Vec isTaken, Vec isLast, Vec isRefused)
    {
        var memory = Memory;
        var (error, rejections) = (RoughLog2(squaredError), memory.Rejections.At(at));
        var change = Fma(error, All(-0.1), All(Safety)) + (isTaken & Fma(error, All(0.015), 0.02 * memory.LastError.At(at)));
        var most = ZeroWhere(Less(Vec.Zero, rejections), All(MostGrowth));
        var next = memory.Length.At(at) * RoughExp2(ZeroWhere(isRefused, AtMost(AtLeast(change, All(MostShrinkage)), most)));
        memory.NextLength.At(at) = AtLeast(next, isTaken & isLast & memory.NextLength.At(at));
        memory.LastError.At(at) = Where(isTaken, AtLeast(error, All(-26)), memory.LastError.At(at));
        memory.Rejections.At(at) = ZeroWhere(isTaken, rejections + Vec.One);
    }

    /// <summary>The last two stages lie at the same time, so their differences show the fastest mode.</summary>
    [MethodImpl(Inline)]
    private void WeighStiffness(int at, Vec isTaken, Vec rateGaps, Vec stateGaps, Vec movement)
    {
        const double HeldBack = MethodChoice.HeldBackLength;
        var isSlow = Less(HeldBack * HeldBack * stateGaps, rateGaps) & Less(movement, All(SlowMovement));
        var isAtLimit = Less(StableLength * StableLength * stateGaps, rateGaps);
        isSlow |= isAtLimit & Less(EndlessSteps * Memory.Length.At(at), Memory.Until.At(at) - Memory.Time.At(at));
        var change = Where(isSlow, All(StiffnessOfSlowStep), Where(isAtLimit, Vec.One, -Vec.One));
        Memory.Stiffness.At(at) = AtLeast(Memory.Stiffness.At(at) + (isTaken & change), Vec.Zero);
    }

    [MethodImpl(Inline)]
    private void Take(int at, Vec isTaken, Vec isLast)
    {
        var memory = Memory;
        for (nint i = at; i < _size; i += _row)
        {
            memory.Lowest.At(i) = Where(isTaken, AtMost(memory.Lowest.At(i), memory.End.At(i)), memory.Lowest.At(i));
            memory.Highest.At(i) = Where(isTaken, AtLeast(memory.Highest.At(i), memory.End.At(i)), memory.Highest.At(i));
        }

        var (time, until) = (memory.Time.At(at), memory.Until.At(at));
        time = memory.Time.At(at) = Where(isTaken, Where(isLast, until, AtMost(time + memory.Length.At(at), until)), time);
        var stepsLeft = memory.StepsLeft.At(at) -= isTaken & Vec.One;
        var goesOn = Less(time, AtMost(until, memory.ShownFrom.At(at))) & Less(Vec.Zero, stepsLeft);
        memory.IsDue.At(at) = memory.IsRefused.At(at) | ZeroWhere(goesOn, isTaken);
    }
}
