using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>The dynamics of a model file, whether they are rates or steps.</summary>
internal abstract class EquationDynamics : Dynamics
{
    /// <summary>Beyond this, a value has grown without bound.</summary>
    private const double Unbounded = 1e50;

    protected EquationDynamics(Workspace workspace, RunMemory memory, StateLayout layout, SolverSettings settings, bool isForced)
        : base(workspace, layout, settings, memory.Scales())
    {
        Memory = memory;
        IsForced = isForced;
        Values = new(workspace, memory, Unknowns, isPlain: memory.Model.Progress != Progress.Rates);
    }

    public RunMemory Memory { get; }

    public StateLoader Values { get; }

    /// <summary>Whether a density has been held at 0 against its equation, or against a change.</summary>
    public virtual bool HasHeldAtZero { get; set; }

    public override bool IsForced { get; }

    public override bool HasJacobian => Memory.Sized.IsSmallEnoughForDense;

    public override bool HasSlopes => Memory.Model.HasSlopes;

    /// <summary>Its rates in a lane that also integrates some formulas; null if none can.</summary>
    public virtual ILaneSource? InLanesWith(Readout? integrands) => null;

    /// <summary>The same without its rates.</summary>
    public virtual ILaneSource? InLanesAlone(Readout formulas) => null;

    /// <summary>The steps that an end time fixes in advance.</summary>
    public virtual double FixedStepsUntil(double endTime) => 0;

    /// <summary>Forgets what it has noted of an earlier stage, or an earlier pass through this one.</summary>
    public virtual void BeginPass()
    {
    }

    /// <summary>What it has noted in this pass that qualifies its ending.</summary>
    public virtual string?[] RemarksOn(Ending ending) => [];

    /// <summary>For a state that was taken over from the end of another run.</summary>
    public virtual void ResetTime(Block state)
    {
    }

    /// <summary>By slot, the values that a change reads in place of the state's; empty if those are exact.</summary>
    /// <param name="state">Before the change.</param>
    /// <param name="exact">By slot, the values that were set at this time, and otherwise NaN.</param>
    public abstract double[] ValuesForChange(Block state, double[] exact);

    /// <summary>Makes a change.</summary>
    /// <param name="state">Is changed.</param>
    /// <param name="read">What <see cref="ValuesForChange"/> gave.</param>
    /// <param name="assigned">The slots that it sets, and their values.</param>
    /// <param name="exact">As there. The new values are added.</param>
    public abstract void Apply(Block state, double[] read, List<(int Slot, double Value)> assigned, double[] exact);

    /// <summary>Null unless one of the unknowns has.</summary>
    protected string? DescribeUnboundedGrowth(Block state, double time)
    {
        var values = Unknowns.ValuesOf(state);
        var largest = Unknowns.SlotOf.Take(Dimension).MaxBy(slot => Math.Abs(values[slot]));
        return Math.Abs(values[largest]) > Unbounded
            ? $"{Memory.Spell(largest)} grows without bound near time {Value.Spell(time)}."
            : null;
    }
}
