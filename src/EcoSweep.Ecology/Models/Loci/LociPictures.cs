using EcoSweep.Ecology.Inspecting;

namespace EcoSweep.Ecology.Models.Loci;

internal static class LociPictures
{
    /// <summary>Each species' genotype distribution, with the survivors in colour.</summary>
    public static Picture Genotypes(string moment, IReadOnlyList<GenePool> pools, GenePool[] survivors, double theta)
    {
        var top = 1.1 * pools.SelectMany(pool => pool.Densities).DefaultIfEmpty(1).Max();
        var title = $"Genotype distributions at the {moment}{(pools.Count == 0 ? ": no species left" : "")}";
        return new CurvePicture(
            $"genotypes-{moment}",
            title,
            new("Genotypic value"),
            new("Density", Minimum: 0),
            [
                .. pools.Select(pool => new Curve(pool.Traits, pool.Densities, CurveStyle.Area)
                {
                    Colour = Array.FindIndex(survivors, survivor => survivor.Name == pool.Name) is >= 0 and var colour
                        ? colour
                        : Curve.Faint,
                }),
                new([-theta, -theta, theta, theta], [0, top, top, 0], CurveStyle.Dashed) { Label = "Viable range" },
            ]);
    }
}
