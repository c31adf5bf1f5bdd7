using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>Advances a system one step at a time, and is itself the last of them.</summary>
internal abstract class Stepper(Workspace workspace, int capacity, bool isDiscrete = false)
    : Step(workspace, capacity, isDiscrete)
{
    /// <summary>The present state. The caller sets it at the start, and may change it between steps.</summary>
    public Block State => End;

    public double Time => EndTime;

    /// <summary>Those since the last <see cref="Restart"/>.</summary>
    public long Steps { get; protected set; }

    public Step LastStep => this;

    /// <summary>The share of the system's allowed errors that a step may make.</summary>
    public double ErrorShare { get; set; } = 1;

    /// <summary>Forgets all steps.</summary>
    public abstract void Restart(double time);

    /// <summary>Goes on at another time, from a state whose fast modes have died away.</summary>
    public abstract void JumpTo(double time);

    /// <summary>Begins a step, and gives the rates at the present state.</summary>
    public abstract Block Begin();

    /// <summary>Finishes that step, at <paramref name="until"/> at the latest.</summary>
    /// <returns>False when no step is short enough, as when the solution blows up or the rates are not finite.</returns>
    public abstract bool Advance(double until, double longest = double.PositiveInfinity);

    /// <summary>Ends the last step at a fraction of it.</summary>
    public abstract void Cut(double fraction);
}
