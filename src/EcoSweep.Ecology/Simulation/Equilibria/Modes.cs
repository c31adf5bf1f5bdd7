using System.Numerics;
using EcoSweep.Numerics.Linear;

namespace EcoSweep.Ecology.Simulation.Equilibria;

/// <summary>What the eigenvalues of a Jacobian say about small disturbances.</summary>
internal static class Modes
{
    /// <summary>An oscillation is neutral if it gains or loses less than this share of its amplitude in a radian.</summary>
    private const double NeutralGain = 2e-9;

    /// <summary>A frequency below this share of the largest eigenvalue may be rounding.</summary>
    private const double LeastFrequency = 1e-10;

    /// <summary>A mode has died once it has shrunk by this many factors of e.</summary>
    private const double FoldsToDie = 12;

    public static bool IsNeutral(Complex mode, Spectrum spectrum) =>
        Oscillates(mode, spectrum) && Math.Abs(mode.Real) <= NeutralGain * Math.Abs(mode.Imaginary);

    public static bool HasNeutral(Spectrum spectrum) => Array.Exists(spectrum.Values, mode => IsNeutral(mode, spectrum));

    /// <summary>The largest modulus among the oscillations that would not die in the run's whole time, or 0.</summary>
    public static double FastestLastingOscillation(Spectrum spectrum, double endTime)
    {
        var fastest = 0.0;
        foreach (var mode in spectrum.Values)
        {
            // One that shrinks by a factor of e in each radian is no longer seen to oscillate.
            var lasts = mode.Real * endTime > -FoldsToDie && -mode.Real < Math.Abs(mode.Imaginary);
            if (Oscillates(mode, spectrum) && (lasts || IsNeutral(mode, spectrum)))
            {
                fastest = Math.Max(fastest, Spectrum.Modulus(mode));
            }
        }

        return fastest;
    }

    /// <summary>The largest real part, if that is above rounding; otherwise 0.</summary>
    public static double FastestGrowth(Spectrum spectrum) =>
        spectrum.Leading.Real > LeastFrequency * spectrum.Radius ? spectrum.Leading.Real : 0;

    /// <summary>The largest modulus among the modes that grow, or 0.</summary>
    public static double FastestGrowingModulus(Spectrum spectrum)
    {
        var fastest = 0.0;
        foreach (var mode in spectrum.Values)
        {
            fastest = mode.Real > LeastFrequency * spectrum.Radius ? Math.Max(fastest, Spectrum.Modulus(mode)) : fastest;
        }

        return fastest;
    }

    public static bool Oscillates(Complex mode, Spectrum spectrum) => Math.Abs(mode.Imaginary) > LeastFrequency * spectrum.Radius;
}
