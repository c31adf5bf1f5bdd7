using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Equilibria;

/// <summary>
/// The largest real part in the Jacobian of an equilibrium, in natural values. It takes the populations that persist, however
/// scarce they are, and the variables that move and belong to one of those or to none.
/// </summary>
internal static class LeadingEigenvalue
{
    /// <param name="dynamics">The run, last linearised at the equilibrium.</param>
    /// <param name="jacobian">Evaluated there.</param>
    /// <param name="test">The test that found it.</param>
    /// <param name="state">The equilibrium.</param>
    /// <returns>NaN if nothing is left, and null if a slope is undefined.</returns>
    public static double? At(Dynamics dynamics, ScaledJacobian jacobian, SteadyStateTest test, Block state)
    {
        var unknowns = dynamics.Unknowns;
        var values = unknowns.ValuesOf(state);
        var kept = unknowns.OfPersisting(values, test.Vanishing.Levels);
        kept.RemoveAll(unknown => !unknowns.SegmentOf(unknown).Quantity.IsSpecies && jacobian.IsFrozen(unknown, state));
        if (dynamics.IsAnySlopeUndefined(kept))
        {
            return null;
        }

        var spectrum = kept.SequenceEqual(test.Free) ? test.Spectrum! : jacobian.Matrix.SpectrumOf(kept, Bend, roughAbove: null);
        return spectrum.IsRounding(spectrum.Leading.Real) ? 0 : spectrum.Leading.Real;

        // With x = φ(y), the Jacobian in x is similar to that in y plus dy/dt φ''/φ' on the diagonal.
        double Bend(int unknown)
        {
            var ramp = unknowns.SegmentOf(unknown).Ramp;
            var value = All(Math.Abs(values[unknowns.SlotOf[unknown]]));
            var rate = jacobian.Rates[unknown] * jacobian.Units[unknown];
            return unknowns.IsLevel(unknown) ? rate * (ramp.At(value) + (value * ramp.Slope(value)))[0] : 0;
        }
    }
}
