using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation;

/// <summary>
/// A long implicit step damps every mode that is faster than itself, even one that should grow or go on oscillating. While the
/// mode is small, the error estimate does not notice. This watch looks at the eigenvalues now and then, and tells when steps
/// were too long. The run then starts again with a careful watch, which looks all the time and keeps the steps short enough.
/// </summary>
internal sealed class ModeWatch(Workspace workspace, IDynamics dynamics, double endTime, bool isCareful)
{
    /// <summary>A step that is this long beside a mode follows it closely.</summary>
    public const double CarefulStep = 0.5;

    /// <summary>A step's length times the modulus of a mode: above this, the mode is damped.</summary>
    private const double DampingStep = 1.5;

    /// <summary>Beyond this, a look at the end of a run could cost more than the run.</summary>
    private const int MostUnknownsAtTheEnd = 300;

    private readonly Block _rates = workspace.Block(dynamics.System.Dimension);
    private long _stepsSinceLook;
    private double _longestSinceLook;
    private double _lengthAtLook;

    /// <summary>The longest that the next step may be.</summary>
    public double StepLimit { get; private set; } = double.PositiveInfinity;

    /// <summary>
    /// Whether an oscillation began to grow after it had died down. It then grows from the errors of the steps, which decide when
    /// it shows.
    /// </summary>
    public bool HasSeenOnset { get; private set; }

    /// <summary>Even the first step can be too long for a small oscillation.</summary>
    public void Begin(StiffIntegrator integrator)
    {
        if (isCareful)
        {
            Look(integrator);
        }
    }

    /// <summary>Takes in the last step, and tells whether the run must start again.</summary>
    public bool FindsDamping(StiffIntegrator integrator)
    {
        _stepsSinceLook++;
        _longestSinceLook = Math.Max(_longestSinceLook, integrator.LastLength);
        return IsLookDue(integrator) && Look(integrator);
    }

    public bool FindsDampingAtTheEnd(StiffIntegrator integrator) =>
        !isCareful && dynamics.System.Dimension <= MostUnknownsAtTheEnd && Look(integrator);

    /// <summary>Whether the steps since the last look were too long for a mode of this modulus.</summary>
    public bool HasDamped(double modulus) => !isCareful && modulus * _longestSinceLook > DampingStep;

    /// <summary>A look takes time with the cube of the unknowns. This keeps it to a few percent of a large run.</summary>
    private bool IsLookDue(StiffIntegrator integrator)
    {
        long unknowns = dynamics.System.Dimension;
        return isCareful
            ? _stepsSinceLook > unknowns / 2 || integrator.LastLength > 2 * _lengthAtLook
            : _stepsSinceLook > Math.Max(unknowns * unknowns * unknowns / 512, dynamics.StepsBetweenLooks);
    }

    private bool Look(StiffIntegrator integrator)
    {
        var spectrum = FindSpectrum(integrator.State);
        var oscillation = Modes.FastestLastingOscillation(spectrum, endTime);

        // A step is refused if one real mode outgrows it, but not if two do. That shows in the present step or not at all.
        var growth = Modes.FastestGrowth(spectrum) * Rodas5P.Gamma;
        var hasDamped = HasDamped(oscillation) || (!isCareful && growth * integrator.LastLength > DampingStep);
        HasSeenOnset |= Modes.Oscillates(spectrum.Leading, spectrum)
            && growth > 0
            && Spectrum.Modulus(spectrum.Leading) * _longestSinceLook > DampingStep;
        StepLimit = isCareful ? CarefulStep / Math.Max(oscillation, growth) : double.PositiveInfinity;
        _stepsSinceLook = 0;
        _longestSinceLook = 0;
        _lengthAtLook = integrator.LastLength;
        return hasDamped;
    }

    private Spectrum FindSpectrum(Block state)
    {
        var system = dynamics.System;
        List<int> active = [];
        for (var unknown = 0; unknown < system.Dimension; unknown++)
        {
            if (dynamics.RoleOf(unknown, state) == Role.Active)
            {
                active.Add(unknown);
            }
        }

        system.Linearise(state, _rates);
        var matrix = new double[active.Count * active.Count];
        var derivatives = _rates.First(system.Dimension);
        for (var column = 0; column < active.Count; column++)
        {
            system.JacobianColumn(active[column], derivatives);
            for (var row = 0; row < active.Count; row++)
            {
                matrix[(column * active.Count) + row] = derivatives[active[row]];
            }
        }

        return new Spectrum(matrix, active.Count);
    }
}
