using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>Advances a system one step at a time.</summary>
internal interface IStepper
{
    /// <summary>The present state. The caller sets it at the start, and may change it between steps.</summary>
    Block State { get; }

    double Time { get; }

    /// <summary>Those since the last <see cref="Restart"/>.</summary>
    long Steps { get; }

    Step LastStep { get; }

    /// <summary>The share of the system's allowed errors that a step may make.</summary>
    double ErrorShare { get; set; }

    /// <summary>Forgets all steps.</summary>
    void Restart(double time);

    /// <summary>Goes on at another time, from a state whose fast modes have died away.</summary>
    void JumpTo(double time);

    /// <summary>Begins a step, and gives the rates at the present state.</summary>
    Block Begin();

    /// <summary>Finishes that step, at <paramref name="until"/> at the latest.</summary>
    /// <returns>False when no step is short enough, as when the solution blows up or the rates are not finite.</returns>
    bool Advance(double until, double longest = double.PositiveInfinity);

    /// <summary>Ends the last step at a fraction of it.</summary>
    void Cut(double fraction);
}
