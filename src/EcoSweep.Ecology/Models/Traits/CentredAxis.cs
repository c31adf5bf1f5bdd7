using EcoSweep.Ecology.Randomness;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>
/// One trait axis of a run. Users give and get traits on their own scale; the equations see offsets from the centre, so that
/// their rounding does not depend on where that lies.
/// </summary>
internal sealed class CentredAxis
{
    /// <summary>The rounding of a difference, as a share of its terms.</summary>
    private const double Rounding = 4e-16;

    private readonly double[] _traits;

    /// <param name="scenario">The run.</param>
    /// <param name="species">Its start.</param>
    /// <param name="mean">The parameter that gives the means on this axis.</param>
    /// <param name="defaultOffsets">For a model that declares no default means.</param>
    public CentredAxis(Scenario scenario, StartingSpecies species, string mean, Value defaultOffsets)
    {
        Centre = CentreOf(scenario, mean);
        var theta = scenario.Number("theta");
        _traits = species.Values(mean, defaultOffsets);
        Offsets = [.. _traits];
        for (var i = 0; Centre != 0 && i < _traits.Length; i++)
        {
            if (scenario.Values.ContainsKey(mean) || species.FromTable(mean, i) is not null)
            {
                Offsets[i] = OffsetOf(_traits[i], Centre, theta);
            }
            else
            {
                _traits[i] += Centre;
            }
        }
    }

    public double Centre { get; }

    /// <summary>Of each species' mean at the start.</summary>
    public double[] Offsets { get; }

    /// <summary>The parameter that holds the centre for these means.</summary>
    public static string CentreName(string mean) => mean == "mean2" ? "centre2" : "centre";

    public static double CentreOf(Scenario scenario, string mean) =>
        scenario.Number(scenario.Find(CentreName(mean)) is null ? "centre" : CentreName(mean));

    /// <summary>A trait that lies on an edge of the viable range must not fall outside by rounding.</summary>
    public static double OffsetOf(double trait, double centre, double theta)
    {
        var offset = trait - centre;
        var isOnEdge = centre != 0 && Math.Abs(Math.Abs(offset) - theta) <= Rounding * (Math.Abs(trait) + Math.Abs(centre));
        return isOnEdge ? Math.CopySign(theta, offset) : offset;
    }

    /// <summary>A mean that has not moved comes back with the very digits that were given.</summary>
    public double TraitOf(int species, double offset) => offset == Offsets[species] ? _traits[species] : Centre + offset;
}
