using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>A step that has been taken. It is valid until the system is next changed or linearised.</summary>
internal interface IStep
{
    Block Start { get; }

    Block StartRates { get; }

    Block End { get; }

    double StartTime { get; }

    /// <summary>A sum of lengths, no more: a short step at t = 1e14 is still taken in full.</summary>
    double EndTime { get; }

    double Length { get; }

    bool IsImplicit { get; }

    /// <summary>Whether it is almost no time, beside the time passed or the length first tried: it has met a jump.</summary>
    bool IsAbrupt { get; }

    /// <summary>The state at a fraction of the step.</summary>
    void Interpolate(double fraction, Block state);

    /// <summary>The same, as accurate as the step's end even where the system is stiff. It may evaluate the rates.</summary>
    void InterpolateClosely(double fraction, Block state);
}

/// <summary>Advances a system one step at a time.</summary>
internal interface IStepper
{
    /// <summary>The present state. The caller sets it at the start, and may change it between steps.</summary>
    Block State { get; }

    double Time { get; }

    /// <summary>Those since the last <see cref="Restart"/>.</summary>
    long Steps { get; }

    IStep LastStep { get; }

    /// <summary>Forgets all steps.</summary>
    void Restart(double time);

    /// <summary>Goes on at another time, from a state whose fast modes have died away.</summary>
    void JumpTo(double time);

    /// <summary>Begins a step, and gives the rates at the present state.</summary>
    Block Begin();

    /// <summary>Finishes that step, at <paramref name="until"/> at the latest.</summary>
    /// <returns>False when no step is short enough, as when the solution blows up or the rates are not finite.</returns>
    bool Advance(double until, double longest = double.PositiveInfinity);
}
