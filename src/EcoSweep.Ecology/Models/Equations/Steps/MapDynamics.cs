using System.Numerics;
using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Steps;

/// <summary>
/// A model that moves in steps: generations, steps of white noise, or the waits between its events. Each unknown is a value as
/// the formulas give it, so that whole numbers stay whole.
/// </summary>
internal sealed class MapDynamics : EquationDynamics, IMap
{
    /// <summary>A smaller value becomes 0, before its digits are lost and its arithmetic turns slow.</summary>
    public const double Smallest = 1e-300;

    private const string Underflow = "A density fell below 1e-300 and became 0, from where it cannot come back by itself.";

    private readonly Workspace _workspace;
    private readonly KernelCode[] _next;
    private readonly WhiteNoise? _noise;

    /// <summary>By slot.</summary>
    private readonly Block _testedBits;

    private KernelCode[]? _linearisation;
    private DenseAssembly? _assembly;

    /// <summary>What the last step has done to a density. It may have been a trial.</summary>
    private bool _wasHeld, _wasUnderflow;
    private bool _hasUnderflowed;

    public MapDynamics(Workspace workspace, RunMemory memory, SolverSettings settings, bool isForced, double timeStep)
        : base(workspace, memory, memory.Sized.Slots.Layout, settings, isForced)
    {
        _workspace = workspace;
        _testedBits = workspace.Block(Unknowns.Layout.SlotCount);
        _next = memory.Prepare(memory.Model.Rates);
        _noise = memory.Model.Progress == Progress.WhiteNoise ? new(this, timeStep) : null;
        HasGenerations = memory.Model.Progress == Progress.Generations;
        RatesWork = memory.Sized[memory.Model.Rates].Work + 100;
    }

    public override bool HasGenerations { get; }

    public override double RatesWork { get; }

    public override IMapSource? MapInLanes =>
        field ??= Memory.Sized.InLanes(integrands: null) is { } sized ? new MapLoader(sized, this, _noise) : null;

    /// <summary>A mask: all bits for a density, all but the sign for another unknown, and none for the rest.</summary>
    public double TestedBitsOf(int slot) => _testedBits[slot];

    public override double FixedStepsUntil(double endTime) =>
        HasGenerations ? endTime : Math.Ceiling(endTime / _noise?.TimeStep ?? 0);

    public double EndOfStep(double time, double until) => HasGenerations ? time + 1 : _noise?.EndOfStep(time, until) ?? until;

    [MethodImpl(Hot)]
    public bool TryStep(Block state, double time, double end, Block next)
    {
        _wasHeld = _wasUnderflow = false;
        Values.LoadPlain(state, time);
        _noise?.Write(time, end);
        Memory.Machine.Run(_next);
        var areFinite = Unknowns.Copier.Gather(Memory.Rates, next);
        return (areFinite && !IsAnyNextTooSmall()) || TryMend(state, next);
    }

    public void TakeOver(double time)
    {
        _wasHeld = _wasUnderflow = false;
        Values.TimeWindow = (time, time);
    }

    public override void Rates(Block state, Block rates)
    {
        var time = Values.TimeWindow.From;
        TryStep(state, time, EndOfStep(time, double.MaxValue), rates);
        rates.Add(-1, state, Padded(Dimension));
    }

    /// <summary>For generations that use neither chance nor the time.</summary>
    public override ILinearSolver Linearise(Block state, Block rates)
    {
        Rates(state, rates);
        Values.LoadPlain(state, time: 0);
        Memory.Machine.Run(_linearisation ??= Memory.Prepare(Memory.Model.Linearisation));
        var matrix = (_assembly ??= new(_workspace, Memory, Unknowns)).Write();
        var jacobian = matrix.Entries;
        for (var row = 0; row < Dimension; row++)
        {
            var isHeld = Unknowns.SegmentOf(row).IsDensity && Memory.Rates[Unknowns.SlotOf[row]] < 0;
            for (var column = 0; isHeld && column < Dimension; column++)
            {
                jacobian[column][row] = 0;
            }

            jacobian[row][row] -= 1;
        }

        return matrix;
    }

    public override void AllowedErrors(Block before, Block after, Block allowed)
    {
        for (var at = 0; at < Dimension; at += Width)
        {
            allowed.At(at) = Settings.Tolerance * AtLeast(AtLeast(Abs(before.At(at)), Abs(after.At(at))), All(Smallest));
        }
    }

    [MethodImpl(Hot)]
    public override void Follow(Step step)
    {
        HasHeldAtZero |= _wasHeld;
        _hasUnderflowed |= _wasUnderflow;
        _noise?.Follow(step);
    }

    public override void BeginPass()
    {
        _hasUnderflowed = false;
        _noise?.BeginPass();
    }

    /// <summary>An orbit that has been proven has its own test of what was lost.</summary>
    public override string?[] RemarksOn(Ending ending) =>
        [_hasUnderflowed && (Memory.Model.IsNoisy || !ending.HasSettled) ? Underflow : null, _noise?.Remark];

    public override string? ExplainFailure(Stepper stepper)
    {
        var time = stepper.Time;
        var next = _workspace.Block(Capacity);
        TryStep(stepper.State, time, EndOfStep(time, double.MaxValue), next);
        var slot = Unknowns.SlotOf[Enumerable.Range(0, Dimension).FirstOrDefault(unknown => !double.IsFinite(next[unknown]))];
        Values.LoadPlain(stepper.State, time);
        Memory.Machine.Run(_next);
        var slots = Unknowns.SlotOf.Take(Dimension);
        var flaw = Memory.FindFlaw(Memory.Model.Rates, () => slots.Count(each => double.IsNaN(Memory.Rates[each])));
        var subject = HasGenerations ? $"The next value of {Memory.Spell(slot)}" : $"The step of {Memory.Spell(slot)}";
        var reason = DescribeUnboundedGrowth(stepper.State, time)
            ?? $"{subject} {(flaw is null ? "is not a finite number" : $"fails because {flaw}")} at time {Value.Spell(time)}.";
        return _noise is null || flaw is not null ? reason : $"{reason} A shorter time_step may prevent that.";
    }

    public override double[] ValuesForChange(Block state, double[] exact) => [];

    /// <summary>Without a floor no entry comes or goes, so that a change costs only what it sets.</summary>
    public override void Apply(Block state, double[] read, List<(int Slot, double Value)> assigned, double[] exact)
    {
        var values = Settings.Floor > 0 || Dimension < Capacity ? Unknowns.ValuesOf(state) : null;
        foreach (var (slot, value) in assigned)
        {
            exact[slot] = double.NaN;
            if (values is not null)
            {
                values[slot] = value;
            }
            else if (Unknowns.UnknownAt[slot] is >= 0 and var unknown)
            {
                state[unknown] = value;
            }
            else
            {
                Memory.Values[slot] = Unknowns.Constants[slot] = value;
            }
        }

        if (values is not null)
        {
            Change(state, values, new double[values.Length]);
        }
    }

    protected override void FollowPresence()
    {
        Values.LoadConstants();
        _testedBits.First(Unknowns.Layout.SlotCount).Clear();
        for (var unknown = 0; unknown < Dimension; unknown++)
        {
            _testedBits[Unknowns.SlotOf[unknown]] =
                BitConverter.Int64BitsToDouble(Unknowns.SegmentOf(unknown).IsDensity ? -1 : long.MaxValue);
        }
    }

    /// <summary>Whether a next value is tiny, or is a density below 0.</summary>
    [MethodImpl(Inline)]
    private bool IsAnyNextTooSmall()
    {
        var (values, testedBits, slots) = (Memory.Rates, _testedBits, Unknowns.Layout.SlotCount);
        var least = Vec.One;
        for (nint at = 0; at < slots; at += Width)
        {
            var value = testedBits.At(at) & values.At(at);
            least = AtMost(least, Where(Vector.IsZero(value), Vec.One, value));
        }

        return AnySet(Less(least, All(Smallest)));
    }

    /// <summary>A value that is undefined only because a density is 0 takes its limit.</summary>
    private bool TryMend(Block state, Block next)
    {
        if (!next.IsFinite(Dimension) && Values.HasZeroDensity(state))
        {
            Values.TakeLimits(state, next.First(Dimension), () =>
            {
                Memory.Machine.Run(_next);
                return [.. Unknowns.SlotOf.Take(Dimension).Select(slot => Memory.Rates[slot])];
            });
        }

        var areFinite = next.IsFinite(Dimension);
        for (var unknown = 0; areFinite && unknown < Dimension; unknown++)
        {
            var (value, isDensity) = (next[unknown], Unknowns.SegmentOf(unknown).IsDensity);
            _wasHeld |= isDensity && value < 0;
            _wasUnderflow |= isDensity && value is > 0 and < Smallest;
            next[unknown] = (isDensity ? value : Math.Abs(value)) < Smallest ? 0 : value;
        }

        return areFinite;
    }
}
