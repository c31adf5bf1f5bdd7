using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Simulation;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>A model's equations with their start, their extinctions and their test for rest.</summary>
internal sealed class EquationDynamics : EquationSystem, IDynamics
{
    private readonly Workspace _workspace;
    private readonly SolverSettings _settings;
    private readonly Population[] _populations;
    private readonly Rarity _rarity;
    private readonly Block _scratch;
    private readonly bool[] _isGone;
    private readonly double[] _lastTotals;
    private EquationRest? _rest;

    public EquationDynamics(Workspace workspace, RunMemory memory, SolverSettings settings)
        : base(workspace, memory, settings)
    {
        _workspace = workspace;
        _settings = settings;
        _populations = memory.Sized.Layout.Populations;
        _rarity = new(memory, Unknowns, Rarity.RareDensity);
        _scratch = workspace.Block(Dimension);
        _isGone = new bool[Unknowns.UnknownAt.Length];
        _lastTotals = new double[_populations.Length];
    }

    public StiffSystem System => this;

    public int StepsBetweenLooks => 8;

    public string? RemarkOnStart { get; private set; }

    public void Start(Block state)
    {
        ForgetFaults();
        Unknowns.Start(state);
        state[Unknowns.Count] = 0;
        Array.Clear(_isGone);
        Array.Clear(_lastTotals);
        foreach (var segment in Unknowns.Segments)
        {
            for (var unknown = segment.First; unknown < segment.End; unknown++)
            {
                _isGone[Unknowns.SlotOf[unknown]] = segment.IsLogarithmic && double.IsInfinity(state[unknown]);
            }
        }

        MarkBelowFloor();
        RemarkOnStart = _settings.Floor > 0 ? StartBelowFloor.Remark(_lastTotals, _settings.Floor) : null;
        Unknowns.Remove(state, _isGone);
        Units.Start(state);
    }

    public void ToNatural(Block state, Block natural) => Unknowns.ToNatural(state, natural);

    public bool IsAnyBelowFloor(Block state)
    {
        if (!MayBeBelowFloor(state))
        {
            return false;
        }

        Load(state);
        return Array.Exists(_populations, population =>
            !_isGone[population.FirstSlot] && TotalOf(population) is > 0 and var total && total < _settings.Floor);
    }

    [MethodImpl(Hot)]
    public bool RemoveExtinct(StiffIntegrator integrator)
    {
        var state = integrator.State;
        foreach (var segment in Unknowns.Segments)
        {
            for (var i = segment.First; segment is { IsDensity: true, IsLogarithmic: false } && i < segment.End; i++)
            {
                state[i] = AtLeast(state[i], 0);
            }
        }

        var isAnyGone = _settings.Floor > 0 && MarkLossesInStep(integrator);
        if (isAnyGone)
        {
            Load(state);
            Unknowns.Remove(state, _isGone);
            ForgetUndefinedRates();
        }

        Units.Follow(state);
        return isAnyGone;
    }

    [MethodImpl(Hot)]
    public double Movement(Block from, Block to)
    {
        Units.Write(from, to, 1, _scratch);
        var largest = 0.0;
        for (var at = 0; at < Unknowns.Segments.Length; at++)
        {
            var segment = Unknowns.Segments[at];
            for (var i = segment.First; i < segment.End; i++)
            {
                var fades = to[i] <= from[i] && _rarity.IsRare(at, i, from);
                largest = AtLeast(largest, fades ? 0 : Math.Abs(to[i] - from[i]) / _scratch[i]);
            }
        }

        return largest;
    }

    /// <summary>A variable is fixed if its present rate would not move it in the whole run, as a dying species' trait.</summary>
    [MethodImpl(Hot)]
    public Role RoleOf(int unknown, Block state)
    {
        var segment = Unknowns.SegmentOf(unknown);
        if (_rarity.IsRare(Array.IndexOf(Unknowns.Segments, segment), unknown, state))
        {
            return Role.Rare;
        }

        var reach = Math.Abs(AcceptedRate[unknown]) * Math.Max(_settings.EndTime, EquationRest.ShortestHorizon);
        var size = segment.IsLogarithmic ? 1 : Math.Abs(state[unknown]);
        return !segment.IsDensity && reach <= _settings.Tolerance * size ? Role.Fixed : Role.Active;
    }

    public Rest TestRest(Block state, double timeLeft) =>
        (_rest ??= new(_workspace, this, (int)Memory.Sized.StateCount, _settings)).Test(state, timeLeft);

    /// <summary>A member's density, summed over any further indices, from the values that were last loaded.</summary>
    public double TotalOf(Population population)
    {
        var total = 0.0;
        foreach (var density in Memory.Values.From(population.FirstSlot).First(population.Slots))
        {
            total += density;
        }

        return total;
    }

    [MethodImpl(Hot)]
    private bool MarkLossesInStep(StiffIntegrator integrator)
    {
        const int Samples = 8;
        _scratch.CopyFrom(integrator.Previous, Padded(Dimension));
        _scratch.Add(integrator.LastLength, integrator.PreviousRates, Padded(Dimension));
        var samples = MayBeBelowFloor(_scratch) ? Samples : 1;
        var isAnyGone = false;
        for (var sample = 1; sample <= samples; sample++)
        {
            integrator.Interpolate((double)sample / samples, _scratch);
            if (MayBeBelowFloor(_scratch))
            {
                Load(_scratch);
                isAnyGone |= MarkBelowFloor();
            }
            else
            {
                Array.Fill(_lastTotals, _settings.Floor);
            }
        }

        return isAnyGone;
    }

    [MethodImpl(Hot)]
    private bool MayBeBelowFloor(Block state)
    {
        var any = false;
        for (var at = 0; at < Unknowns.Segments.Length; at++)
        {
            var segment = Unknowns.Segments[at];
            for (var i = segment.First; segment.IsDensity && i < segment.End; i++)
            {
                any |= state[i] < FloorLevels[at];
            }
        }

        return any && _settings.Floor > 0;
    }

    /// <summary>A density that others can feed, like a stage that starts empty, leaves only when it is falling.</summary>
    [MethodImpl(Hot)]
    private bool MarkBelowFloor()
    {
        var isAnyGone = false;
        for (var at = 0; at < _populations.Length; at++)
        {
            var population = _populations[at];
            var total = TotalOf(population);
            var isDoomed = Unknowns.Segments[population.State].IsLogarithmic || total < _lastTotals[at];
            var slots = _isGone.AsSpan(population.FirstSlot, population.Slots);
            if (total < _settings.Floor && isDoomed && slots.Contains(false))
            {
                slots.Fill(true);
                isAnyGone = true;
            }

            _lastTotals[at] = total;
        }

        return isAnyGone;
    }
}
