using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Simulation;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>A model's compiled rates and Jacobian, as the integrator sees them.</summary>
internal class EquationSystem : DenseSystem
{
    /// <summary>A rising rare species is stopped near this level (N = 0.001), where the others may begin to feel it.</summary>
    private const double ArrivalLevel = -7;

    /// <summary>A run gives up when a state passes e to this power, about 1e100.</summary>
    private const double HighestLevel = 230;

    private readonly SolverSettings _settings;
    private readonly int _timeUnknowns;
    private readonly KernelCode[] _rates;
    private readonly UndefinedRates _undefined;
    private readonly Block _natural;
    private readonly double _ratesWork;
    private readonly double _jacobianWork;

    /// <summary>The densities that were 0 when the step began, and so cannot fall.</summary>
    private readonly List<int> _atZero = [];

    private KernelCode[]? _linearisation;
    private JacobianAssembly? _assembly;

    public EquationSystem(Workspace workspace, RunMemory memory, SolverSettings settings)
        : base(workspace, memory.Sized.HasJacobian ? (int)memory.Sized.StateCount + 1 : 0)
    {
        Memory = memory;
        _settings = settings;
        _timeUnknowns = memory.Model.UsesTime ? 1 : 0;
        Unknowns = new(workspace, memory);
        Units = new(workspace, memory, Unknowns);
        _undefined = new(workspace, Unknowns);
        FloorLevels = Array.ConvertAll(Unknowns.Segments, segment => segment switch
        {
            { IsDensity: false } => double.NegativeInfinity,
            { IsLogarithmic: true } => segment.Scale.Level(settings.Floor),
            _ => settings.Floor,
        });
        _rates = memory.Prepare(memory.Model.Rates);
        _natural = workspace.Block(Dimension);
        AcceptedRate = workspace.Block(Dimension);
        _ratesWork = memory.Sized[memory.Model.Rates].Work;
        _jacobianWork = memory.Sized.HasJacobian ? memory.Sized[memory.Model.Linearisation].Work : double.PositiveInfinity;
    }

    public RunMemory Memory { get; }

    public Unknowns Unknowns { get; }

    public ErrorUnits Units { get; }

    /// <summary>The rates where the last step began.</summary>
    public Block AcceptedRate { get; }

    /// <summary>The rates see no time outside this, so rounding cannot take a step over a switch.</summary>
    public (double From, double To) TimeWindow { get; set; }

    /// <summary>Whether a density has been held at 0 against its equation.</summary>
    public bool HasHeldAtZero { get; private set; }

    public sealed override int Dimension
    {
        [MethodImpl(Inline)]
        get => Unknowns.Count + _timeUnknowns;
    }

    /// <summary>In instructions: a Jacobian, its factors, and eight solves and evaluations, against six evaluations.</summary>
    public sealed override double ImplicitCost
    {
        get
        {
            double size = Dimension;
            var evaluation = _ratesWork + (4 * size) + 100;
            return ((7 * evaluation) + _jacobianWork + (size * size * ((size / 24) + 1.5))) / (6 * evaluation);
        }
    }

    /// <summary>For each state, the floor in terms of its unknowns.</summary>
    protected double[] FloorLevels { get; }

    /// <summary>Writes a state's values where the model's code reads them.</summary>
    [MethodImpl(Hot)]
    public void Load(Block state)
    {
        Unknowns.ToNatural(state, _natural);
        Unknowns.Load(_natural.First(Unknowns.Count));
        if (_timeUnknowns > 0)
        {
            Memory.Time[0] = AtMost(AtLeast(state[Unknowns.Count], TimeWindow.From), TimeWindow.To);
        }
    }

    public sealed override void Rates(Block state, Block rates) => Evaluate(_rates, state, rates);

    [MethodImpl(Hot)]
    public sealed override void AcceptedRates(Block state, Block rates) => EvaluateAccepted(_rates, state, rates);

    [MethodImpl(Hot)]
    public sealed override void Linearise(Block state, Block rates)
    {
        EvaluateAccepted(_linearisation ??= Memory.Prepare(Memory.Model.Linearisation), state, rates);
        (_assembly ??= new(Memory, Unknowns)).Write(Jacobian, Dimension);
        foreach (var unknown in _atZero)
        {
            for (var column = 0; Memory.Rates[Unknowns.SlotOf[unknown]] < 0 && column < Dimension; column++)
            {
                Jacobian[column][unknown] = 0;
            }
        }
    }

    public sealed override void AllowedErrors(Block before, Block after, Block allowed) =>
        Units.Write(before, after, _settings.Tolerance, allowed);

    [MethodImpl(Hot)]
    public sealed override double StepLimit(Block state, Block rates)
    {
        if (_undefined.WasMet)
        {
            _undefined.EndStep(state);
        }

        var limit = _undefined.IsAtTheirEdge ? 0 : double.PositiveInfinity;

        // A species leaves at the end of the step in which it crosses the floor. With a high floor, that must be soon.
        var overshoot = _settings.Floor > _settings.Tolerance ? _settings.Tolerance / _settings.Floor : double.PositiveInfinity;
        for (var at = 0; at < Unknowns.Segments.Length; at++)
        {
            var segment = Unknowns.Segments[at];
            for (var i = segment.First; segment.IsLogarithmic && i < segment.End; i++)
            {
                var room = rates[i] < 0 ? AtLeast(state[i] - FloorLevels[at], 0) + overshoot : RoomToRise(state[i]);
                limit = room < limit * Math.Abs(rates[i]) ? room / Math.Abs(rates[i]) : limit;
            }
        }

        return limit;
    }

    /// <summary>Which equation has kept the run from going on from this state, if that can be told.</summary>
    public string? ExplainFailure(Block state, double time)
    {
        Load(state);
        var when = $"time {Value.Spell(time)}";
        var largest = Enumerable.Range(0, Unknowns.Count).MaxBy(unknown => Math.Abs(_natural[unknown]));
        if (Math.Abs(_natural[largest]) > 1e50)
        {
            return $"{Unknowns.Spell(largest)} grows without bound near {when}.";
        }

        var isAhead = _undefined.WasMet || _undefined.IsAtTheirEdge;
        _undefined.WasMet = false;
        Rates(state, AcceptedRate);
        var where = _undefined.WasMet ? "at" : "just after";
        return _undefined.WasMet || isAhead
            ? $"The rate d{Unknowns.Spell(_undefined.Unknown)}/dt is not a finite number {where} {when}."
            : null;
    }

    protected void ForgetUndefinedRates() => _undefined.Forget();

    protected void ForgetFaults()
    {
        HasHeldAtZero = false;
        _undefined.Forget();
    }

    [MethodImpl(Inline)]
    private static double RoomToRise(double level) => level switch
    {
        < ArrivalLevel - 2 => ArrivalLevel - level,
        < HighestLevel => HighestLevel + 1 - level,
        _ => 0,
    };

    [MethodImpl(Hot)]
    private void EvaluateAccepted(KernelCode[] routine, Block state, Block rates)
    {
        _atZero.Clear();
        foreach (var segment in Unknowns.Segments)
        {
            for (var i = segment.First; segment is { IsDensity: true, IsLogarithmic: false } && i < segment.End; i++)
            {
                if (state[i] <= 0)
                {
                    _atZero.Add(i);
                }
            }
        }

        Evaluate(routine, state, rates);
        AcceptedRate.CopyFrom(rates, Padded(Dimension));
        foreach (var unknown in _atZero)
        {
            HasHeldAtZero |= state[unknown] == 0 && Memory.Rates[Unknowns.SlotOf[unknown]] < 0;
        }
    }

    [MethodImpl(Hot)]
    private void Evaluate(KernelCode[] routine, Block state, Block rates)
    {
        Load(state);
        Memory.Machine.Run(routine);
        var (bySlot, slots, count) = (Memory.Rates, Unknowns.SlotOf, Unknowns.Count);
        var areFinite = true;
        for (var unknown = 0; unknown < count; unknown++)
        {
            areFinite &= double.IsFinite(rates[unknown] = bySlot[slots[unknown]]);
        }

        if (_timeUnknowns > 0)
        {
            rates[count] = 1;
        }

        for (var at = 0; at < _atZero.Count; at++)
        {
            rates[_atZero[at]] = state[_atZero[at]] <= 0 ? AtLeast(rates[_atZero[at]], 0) : rates[_atZero[at]];
        }

        if (!areFinite)
        {
            _undefined.Note(state, rates);
        }
    }
}
