namespace EcoSweep.Ecology.Models.Traits;

/// <param name="Allee">The scale of the ramp in growth.</param>
/// <param name="EvolutionCutoff">That of the ramp in evolution.</param>
/// <param name="Trait">The trait distance that counts as large.</param>
/// <param name="NarrowestKernel">The least trait distance over which an interaction changes much.</param>
internal sealed record TraitScales(double Allee, double EvolutionCutoff, double Trait, double NarrowestKernel)
{
    /// <summary>A sharp kernel can have no width at all, so it tightens the tolerance by this factor at most.</summary>
    private const double MostTightening = 20;

    /// <summary>As a share of the trait scale. Less would be lost in rounding.</summary>
    private const double LeastError = 1e-13;

    /// <summary>An error in a mean changes a coefficient by about that error over the kernel's width.</summary>
    public double AllowedErrorInMean(double tolerance) =>
        Math.Max(tolerance * Math.Clamp(NarrowestKernel, Trait / MostTightening, Trait), LeastError * Trait);
}
