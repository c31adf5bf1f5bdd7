using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>A model's compiled rates and Jacobian, in terms of the unknowns.</summary>
internal sealed class RateDynamics : EquationDynamics
{
    /// <summary>
    /// The rate of a level that is fed from far below is held to this, so that a step can be short enough for it.
    /// </summary>
    private const double FastestLevel = 1e150;

    /// <summary>A level that was too deep for floating point is taken to have been multiplied, if it stays below this.</summary>
    private const double LargestDeepValue = 1e-100;

    private readonly Workspace _workspace;
    private readonly KernelCode[] _rates;
    private readonly double _jacobianWork;

    /// <summary>Those of the states that are not logarithmic by their equations.</summary>
    private readonly Segment[] _plain;

    private readonly ErrorUnits _units;
    private readonly SmallEntries _small;
    private readonly Ceilings _ceilings;
    private readonly NoiseBornVariables _noiseBorn;
    private readonly UndefinedRates _undefined;

    /// <summary>Null if it has no Jacobian.</summary>
    private readonly JacobianAssembly? _assembly;
    private readonly Block _scratch;
    private readonly EmptyDensities _empty;

    private KernelCode[]? _linearisation;
    private Block? _perLevel;

    /// <param name="workspace">The run's memory.</param>
    /// <param name="memory">Its inputs and tensors.</param>
    /// <param name="settings">Its settings.</param>
    /// <param name="followsTime">Whether time is an unknown, as it must be if the rates use it.</param>
    public RateDynamics(Workspace workspace, RunMemory memory, SolverSettings settings, bool followsTime)
        : base(workspace, memory, LayoutOf(memory.Sized.Slots, followsTime), settings, followsTime)
    {
        _workspace = workspace;
        _rates = memory.Prepare(memory.Model.Rates);
        _assembly = ChooseAssembly();
        _jacobianWork = _assembly is null ? double.PositiveInfinity : memory.Sized[_assembly.Linearisation].Work;
        OwnWork = memory.Sized[memory.Model.Rates].Work;
        var ofStates = Unknowns.Segments[..memory.Model.States.Count];
        _plain = Array.FindAll(ofStates, segment => segment is { IsLogarithmic: false, Quantity.HasRate: true });
        _units = new(workspace, Unknowns, Rarity, _plain);
        var noise = new RoundingNoise(workspace, memory, Unknowns, Values, _rates);
        _small = new(Unknowns, Rarity, _units, noise, _plain, settings.Tolerance);
        _ceilings = new(workspace, Unknowns, Rarity);
        _noiseBorn = new(Unknowns, _units, noise, _plain, settings.Tolerance);
        _empty = new(workspace, memory, Unknowns, _plain);
        _undefined = new(workspace, this);
        _scratch = workspace.Block(Capacity);
        InLanes = InLanesWith(integrands: null);
    }

    public override bool HasHeldAtZero { get => field || _empty.HasHeld; set; }

    public override bool HasJacobian => _assembly is { CanBeFactored: true };

    public override bool IsSparse => _assembly is SparseAssembly;

    public override bool SuitsStabilisedSteps => IsSparse || (!HasJacobian && Capacity >= SparseLayout.LeastUnknowns);

    public override double FactorWork => _assembly?.Work ?? base.FactorWork;

    public override double WorkToPlan => _assembly?.WorkToPlan ?? 0;

    public override int StepsBetweenModeTests => 8;

    public override bool TrustsExplicitSteps => true;

    public override double RatesWork => OwnWork + (4 * Dimension) + 100;

    /// <summary>A Jacobian, its factors, and eight solves and evaluations, against six evaluations.</summary>
    public override double ImplicitCost => ((7 * RatesWork) + _jacobianWork + FactorWork) / (6 * RatesWork);

    public override ILaneSource? InLanes { get; }

    public override ILaneSource? InLanesWithValues => Memory.Model.StateValues is { } all && !IsForced ? InLanesWith(all) : null;

    public override TwinSteps? Twins =>
        field ??= InLanes is null || Memory.Model.HasSwitches ? null : new(_workspace, this, InLanes);

    private double OwnWork { get; }

    public override bool TryRefineCosts() => _assembly?.TryPlan() == true;

    public override void Rates(Block state, Block rates) => Evaluate(_rates, state, rates);

    public override void AcceptedRates(Block state, Block rates) => EvaluateAccepted(_rates, state, rates);

    /// <summary>The time of the two may differ by rounding.</summary>
    public override bool TryKeepRates(Block lastEnd, Block state)
    {
        _empty.Find(state);
        return !_empty.IsAny && state.HasSame(lastEnd, IsForced ? Dimension - 1 : Dimension);
    }

    public override ILinearSolver Linearise(Block state, Block rates)
    {
        var natural = EvaluateAccepted(_linearisation ??= Memory.Prepare(_assembly!.Linearisation), state, rates);
        var jacobian = _assembly!.Write();
        _empty.Decouple(jacobian);
        _ceilings.Turn(jacobian);
        if (HasSmallLevels())
        {
            ToLevels(jacobian, natural, rates);
        }

        if (_plain.Length > 0 && jacobian is DenseSolver dense)
        {
            dense.UseUnits(UnitsAt(state));
        }

        return jacobian;
    }

    public override void AllowedErrors(Block before, Block after, Block allowed)
    {
        _units.Write(before, after, Settings.Tolerance, allowed);

        // Time makes no error, and the padding must not divide by 0.
        allowed.From(IsForced ? Dimension - 1 : Dimension).First(Group).Fill(1e100);
    }

    public override bool HasRelativeError(int unknown) => !Unknowns.IsLevel(unknown) && _units.IsOwnUnit(unknown);

    public override bool IsAnySlopeUndefined(List<int> unknowns)
    {
        HashSet<int> among = _assembly!.Undefined is [] ? [] : [.. unknowns];
        return _assembly.Undefined.Exists(entry => among.Contains(entry.Row) && among.Contains(entry.Column));
    }

    public override void ClearRoundingNoise(Block state) => _small.ClearNoise(state);

    public override bool FindMissingUnits(Block state)
    {
        const double ShareOfSize = 1e-5;
        var missing = Array.FindAll(
            _plain, segment => !segment.IsDensity && segment.End > segment.First && _units.HasNoSize(segment.First));
        foreach (var segment in missing)
        {
            var size = MissingUnits.SizeOf(this, state, segment.First);
            _units.Floors.From(segment.First).First(segment.End - segment.First).Fill(ShareOfSize * size);
        }

        _units.Update(state);
        return missing.Length > 0;
    }

    public override RunMonitor[] Monitors => [_undefined, new CollapseMonitor(this), _ceilings, _noiseBorn, _small];

    public override string?[] RemarksOn(Ending ending) => _small.HasAnyComeBack(ending.Values) ? [Remarks.CameBack] : [];

    public override string? ExplainStall(Stepper stepper) => Chatter.Explain(this, stepper);

    public override string? ExplainFailure(Stepper stepper) =>
        DescribeUnboundedGrowth(stepper.State, stepper.Time) ?? _undefined.Explain(stepper);

    public override double[] ValuesForChange(Block state, double[] exact) => WithExact(Values.ValuesAboveZero(state), exact);

    public override void Apply(Block state, double[] read, List<(int Slot, double Value)> assigned, double[] exact)
    {
        var before = WithExact(Unknowns.ValuesOf(state), exact);
        double[] after = [.. read];
        assigned.ForEach(each => after[each.Slot] = each.Value);
        var factors = new double[after.Length];
        for (var slot = 0; slot < after.Length; slot++)
        {
            var staysDeep = read[slot] != before[slot] && Math.Abs(after[slot]) < LargestDeepValue;
            factors[slot] = after[slot] == read[slot] ? 1 : staysDeep ? after[slot] / read[slot] : 0;
        }

        Change(state, after, factors);
        for (var slot = 0; slot < after.Length; slot++)
        {
            exact[slot] = Unknowns.UnknownAt[slot] < 0 ? double.NaN : factors[slot] > 0 ? exact[slot] : after[slot];
        }
    }

    public override void MoveTo(Block state, double time, double[] values)
    {
        double[] moved = [.. values];
        moved[^1] = IsForced ? time : moved[^1];
        Values.TimeWindow = (time, time);
        foreach (var segment in Unknowns.Segments.Where(segment => segment.Scale.Ceiling > 0))
        {
            // The ceiling itself has no level.
            Array.ForEach(
                segment.Quantity.Slots, slot => moved[slot] = Math.Min(moved[slot], Math.BitDecrement(segment.Scale.Ceiling)));
        }

        base.MoveTo(state, time, moved);
    }

    public override void ResetTime(Block state)
    {
        if (IsForced)
        {
            state[Dimension - 1] = 0;
        }
    }

    public override void Follow(Step step)
    {
        base.Follow(step);
        if (IsForced)
        {
            step.End[Dimension - 1] = step.EndTime;
        }

        _units.Follow(step);
        _small.Follow(step);
        _small.ForgoesLevels = Values.WereLevelsCrowded && Capacity >= SparseLayout.LeastUnknowns;
    }

    public override ILaneSource? InLanesWith(Readout? integrands) =>
        Unknowns.HasOwnScale ? null : LoaderOf(Memory.Sized.InLanes(integrands));

    public override ILaneSource? InLanesAlone(Readout formulas) => LoaderOf(Memory.Sized.InLanesAlone(formulas));

    public override void Narrow(Corridor corridor)
    {
        base.Narrow(corridor);
        _units.Narrow(corridor);
        _small.KeepFromRarity(corridor);
        Values.Narrow(corridor);
    }

    public override void Follow(Lane lane, Block state) => _units.Follow(lane, state);

    protected override void FollowPresence()
    {
        _empty.Forget();
        Values.LoadConstants();
    }

    protected override void Start(Block state)
    {
        Values.FindBottom(state, _rates);
        if (_plain.Length > 0)
        {
            Rates(state, _scratch);
            _units.Start(state, _scratch);
            _noiseBorn.Start(state);
        }
    }

    private static double[] WithExact(double[] values, double[] exact)
    {
        for (var slot = 0; slot < values.Length; slot++)
        {
            values[slot] = double.IsNaN(exact[slot]) ? values[slot] : exact[slot];
        }

        return values;
    }

    private static StateLayout LayoutOf(StateSlots slots, bool followsTime) => followsTime ? slots.LayoutWithTime : slots.Layout;

    private LaneLoader? LoaderOf(SizedLanes? sized) => sized is null ? null : new(sized, this, _units);

    /// <summary>The work of a sparse matrix holds its solves too, which a dense one has beside its factors.</summary>
    private JacobianAssembly? ChooseAssembly()
    {
        var layout = SparseLayout.Of(Memory, Unknowns.Layout);
        var sparse = layout is null ? null : new SparseAssembly(_workspace, Memory, Unknowns, layout);
        if (!Memory.Sized.IsSmallEnoughForDense)
        {
            return sparse;
        }

        sparse?.TryPlan();
        return sparse?.Work < 2 * Effort.ToFactor(Capacity) ? sparse : new DenseAssembly(_workspace, Memory, Unknowns);
    }

    [MethodImpl(Inline)]
    private bool HasSmallLevels()
    {
        var hasAny = false;
        foreach (var segment in _plain)
        {
            hasAny |= segment.HasLevels;
        }

        return hasAny;
    }

    private Block UnitsAt(Block state)
    {
        _units.Write(state, state, share: 1, _scratch);
        for (var i = 0; i < Dimension; i++)
        {
            var isPlain = !Unknowns.IsLevel(i) && !(IsForced && i == Dimension - 1);
            _scratch[i] = isPlain ? Rarity.SafeUnit(_scratch[i], state[i]) : 1;
        }

        return _scratch;
    }

    /// <summary>For the entries that the code takes as values x and the solver as levels, whose rates are f / x.</summary>
    private void ToLevels(SquareMatrix jacobian, Block natural, Block rates)
    {
        var perLevel = _perLevel ??= _workspace.Block(Capacity);
        for (var i = 0; i < Dimension; i++)
        {
            perLevel[i] = IsSmallLevel(i) ? natural[i] : 1;
            _scratch[i] = 1 / perLevel[i];
        }

        jacobian.Scale(ofRows: _scratch, ofColumns: perLevel);
        for (var i = 0; i < Dimension; i++)
        {
            jacobian.AddToDiagonal(i, IsSmallLevel(i) ? -rates[i] : 0);
        }
    }

    private bool IsSmallLevel(int unknown) => Unknowns.IsLevel(unknown) && !Unknowns.SegmentOf(unknown).IsLogarithmic;

    private Block EvaluateAccepted(KernelCode[] routine, Block state, Block rates)
    {
        _empty.Find(state);
        var natural = Evaluate(routine, state, rates);
        _empty.NoteHolding();
        return natural;
    }

    /// <returns>The value that the code has read for each unknown, if there are small levels.</returns>
    [MethodImpl(Hot)]
    private Block Evaluate(KernelCode[] routine, Block state, Block rates)
    {
        var hasSmallLevels = HasSmallLevels();
        var natural = Values.LoadForRates(state, hasSmallLevels);
        Memory.Machine.Run(routine);
        var areFinite = Unknowns.Copier.Gather(Memory.Rates, rates);
        if (hasSmallLevels)
        {
            ToLevels(natural, rates);
        }

        if (!areFinite)
        {
            MendUndefined(routine, state, rates);
        }

        _ceilings.Turn(rates);
        _empty.Hold(state, rates);
        return natural;
    }

    [MethodImpl(Hot)]
    private void ToLevels(Block natural, Block rates)
    {
        foreach (var segment in _plain)
        {
            for (var at = segment.First; segment.HasLevels && at < segment.End; at += Width)
            {
                var areLevels = Before(segment.End, at) & Unknowns.AreLevels(at);
                var ofLevels = AtMost(AtLeast(rates.At(at) / natural.At(at), All(-FastestLevel)), All(FastestLevel));
                rates.At(at) = Where(areLevels, ofLevels, rates.At(at));
                _small.NoteTrials(at, areLevels & ofLevels);
            }
        }
    }

    /// <summary>A rate that is undefined only because a density is 0 takes its limit.</summary>
    private void MendUndefined(KernelCode[] routine, Block state, Block rates)
    {
        if (state.IsFinite(Dimension) && Values.HasZeroDensity(state))
        {
            Values.TakeLimits(state, rates.First(Dimension), () =>
            {
                Memory.Machine.Run(routine);
                var slots = Unknowns.SlotOf.Take(Dimension);
                return [.. slots.Select((slot, i) => Memory.Rates[slot] / (IsSmallLevel(i) ? Memory.Values[slot] : 1))];
            });
        }

        if (!rates.IsFinite(Dimension))
        {
            _undefined.Note(state, rates);
        }
    }
}
