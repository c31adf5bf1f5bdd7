using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Sparse;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>A model's rates over its populations. With a start, that is all that a run needs of it.</summary>
internal abstract class Dynamics : OdeSystem
{
    protected Dynamics(Workspace workspace, StateLayout layout, SolverSettings settings, params ReadOnlySpan<DensityScale> scales)
        : base(layout.EntryCount)
    {
        Settings = settings;
        IsContinuous = this is not IMap;
        Unknowns = new(workspace, layout, scales);
        Rarity = new(Unknowns);
        Floor = new(workspace, Unknowns, settings.Floor);
    }

    /// <summary>The end time may change from one run to the next.</summary>
    public SolverSettings Settings { get; set; }

    public Unknowns Unknowns { get; }

    public Rarity Rarity { get; }

    public Floor Floor { get; }

    /// <summary>Whether it goes to its end time, come what may, because its rates or its results depend on the time.</summary>
    public virtual bool IsForced => false;

    /// <summary>
    /// Whether its rates are integrated. If not, it is an <see cref="IMap"/>, and its rates are its changes in a step.
    /// </summary>
    public bool IsContinuous { get; }

    /// <summary>Whether its time is a count of generations.</summary>
    public virtual bool HasGenerations => false;

    /// <summary>Without one there are explicit steps only, and no tests for steady states, cycles or growing modes.</summary>
    public virtual bool HasJacobian => true;

    /// <summary>If not, it has no Jacobian at any size.</summary>
    public virtual bool HasSlopes => true;

    /// <summary>Whether its runs are tested for a steady state or a cycle, and may end on one.</summary>
    public bool CanSettle => HasJacobian && !IsForced && Settings.SeeksEnding;

    /// <summary>Roughly the instructions in one evaluation of the rates.</summary>
    public virtual double RatesWork => 100 + (Dimension * (50.0 + (Dimension / 8)));

    /// <summary>The same for factoring the Jacobian.</summary>
    public virtual double FactorWork => Effort.ToFactor(Dimension);

    /// <summary>The same for what must yet be done before that, once in a run.</summary>
    public virtual double WorkToPlan => 0;

    /// <summary>Whether its Jacobian is held and factored as a sparse matrix.</summary>
    public virtual bool IsSparse => false;

    /// <summary>The fewest steps from one search for growing modes to the next, where steps cost less than a search.</summary>
    public virtual int StepsBetweenModeTests => 0;

    /// <summary>
    /// Whether explicit steps are searched for modes only when they are long. Not so in models that soon take implicit steps for
    /// good.
    /// </summary>
    public virtual bool TrustsExplicitSteps => false;

    /// <summary>Roughly the instructions that a test takes to factor the Jacobian of so many of the unknowns.</summary>
    public double WorkToFactor(int count) => IsSparse ? FactorWork : Effort.ToFactor(count);

    /// <summary>The same for finding its modes. A sparse one has few enough searched that they may be rough or refined.</summary>
    public double WorkToFindModes(int count, bool isRough) => IsSparse
        ? (isRough ? LeadingModes.SearchesInSurvey : LeadingModes.SearchesInAll) * ((2 * FactorWork) + (2000.0 * count) + 3e6)
        : Effort.ToFindEigenvalues(count);

    /// <summary>For an unknown that moves as much slower than ecology as a mean trait does, that ratio; otherwise 0.</summary>
    public virtual double RelativeSpeed(int unknown) => 0;

    /// <summary>Looks for the size of each variable that has only ever been 0, and tells whether there was one.</summary>
    public virtual bool FindMissingUnits(Block state) => false;

    /// <summary>Sets the densities to 0 that cannot be told from it, since their rates are lost in rounding.</summary>
    public virtual void ClearRoundingNoise(Block state)
    {
    }

    /// <summary>Whether the last Jacobian has a 0 in place of an infinite or undefined slope, among these unknowns.</summary>
    public virtual bool IsAnySlopeUndefined(List<int> unknowns) => false;

    /// <summary>Null unless its explicit steps can be taken in a lane.</summary>
    public virtual ILaneSource? InLanes => null;

    /// <summary>The same with the values of all quantities as its integrands.</summary>
    public virtual ILaneSource? InLanesWithValues => null;

    /// <summary>The same for the steps of a map.</summary>
    public virtual IMapSource? MapInLanes => null;

    /// <summary>Says what steps in a lane must keep to, since they are not taken in one by one.</summary>
    public virtual void Narrow(Corridor corridor) => Rarity.Narrow(corridor);

    /// <summary>Takes in the steps of a lane, which have led to a state.</summary>
    public virtual void Follow(Lane lane, Block state)
    {
    }

    /// <summary>What its equations need beside the monitors that every run has.</summary>
    public virtual RunMonitor[] Monitors => [];

    /// <summary>Why an unsettled run makes no headway from its last state, if the model can tell.</summary>
    public virtual string? ExplainStall(Stepper stepper) => null;

    /// <summary>Why no step was short enough, if the model can tell.</summary>
    public virtual string? ExplainFailure(Stepper stepper) => null;

    public Stepper NewStepper(Workspace workspace) =>
        this is IMap map ? new MapStepper(workspace, map) : new AdaptiveStepper(workspace, this);

    /// <summary>The start of a run from the value in each slot, without the populations that start below the floor.</summary>
    public Snapshot Introduce(ReadOnlySpan<double> values, Block state)
    {
        Begin(values, state, isLostAtSlot: null);
        return Unknowns.Save(time: 0, state);
    }

    /// <summary>Gives each slot a new value. An absent population that gets one above 0 is present again.</summary>
    /// <param name="state">Is changed.</param>
    /// <param name="values">By slot.</param>
    /// <param name="factors">By slot: what multiplies an entry that goes on, or 0 for one that starts afresh.</param>
    public void Change(Block state, double[] values, double[] factors)
    {
        var before = Unknowns.Save(time: 0, state);
        Begin(values, state, Floor.ApplyToChange(state, values));
        Unknowns.TakeOver(before, factors, state);
    }

    /// <summary>Gives each slot a new value at a time, and forgets what was learnt about the old ones.</summary>
    public virtual void MoveTo(Block state, double time, double[] values) =>
        Change(state, [.. values], new double[values.Length]);

    public void Restore(Snapshot snapshot, Block state)
    {
        Unknowns.Restore(snapshot, state);
        Resize();
    }

    public void Remove(Block state, bool[] isLostAtSlot)
    {
        Unknowns.Remove(state, isLostAtSlot);
        Resize();
    }

    /// <summary>Puts some vanishing levels at their limits.</summary>
    public void RemoveVanishing(Block state, int[] slots)
    {
        Unknowns.RemoveVanishing(state, slots);
        Resize();
    }

    /// <summary>For a state that no step has led to.</summary>
    public void RemoveBelowFloor(Block state, Block before)
    {
        var isLost = new bool[Unknowns.Layout.SlotCount];
        if (Floor.Mark(state, before, isLost))
        {
            Remove(state, isLost);
        }
    }

    /// <summary>Whether a population that is made of vanishing levels alone would count as a survivor in a state.</summary>
    public bool HasVanishingSurvivor(Block state, IEnumerable<int> vanishing)
    {
        var values = Unknowns.ValuesOf(state);
        var survivors = Unknowns.Layout.PopulationsAbove(Settings.SurvivalThreshold, values);
        return survivors.Except(Unknowns.Persisting(values, vanishing)).Any();
    }

    /// <summary>Takes in a step, before any monitor sees it.</summary>
    public virtual void Follow(Step step)
    {
        Unknowns.ClampDensities(step.End);
        Rarity.Follow(step.End);
    }

    /// <summary>Takes in a change in which entries are unknowns.</summary>
    protected virtual void FollowPresence()
    {
    }

    /// <summary>Takes in the state at the start.</summary>
    protected virtual void Start(Block state)
    {
    }

    private void Begin(ReadOnlySpan<double> values, Block state, bool[]? isLostAtSlot)
    {
        Unknowns.Introduce(values, state);
        if (isLostAtSlot is not null)
        {
            Unknowns.Remove(state, isLostAtSlot);
        }

        Resize();
        RemoveBelowFloor(state, before: state);
        Rarity.Start(state);
        Start(state);
    }

    private void Resize()
    {
        Dimension = Unknowns.Count;
        FollowPresence();
    }
}
