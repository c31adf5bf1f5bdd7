using EcoSweep.Ecology.Inspecting;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>The trait plane of one run.</summary>
internal static class TwoAxisPictures
{
    private const int GridPoints = 61;

    public static IEnumerable<Picture> All(TraitRun run)
    {
        var theta = run.Scenario.Number("theta");
        var edge =
            1.3 * Math.Max(theta, run.Survivors.SelectMany(species => species.Means).Select(Math.Abs).DefaultIfEmpty().Max());
        PictureAxis x = new("Trait 1", Minimum: -edge, Maximum: edge),
            y = x with { Label = "Trait 2" };
        var circle = Generate.LinearSpacedMap(61, 0, 2, Trigonometry.CosSinPi);
        yield return new CurvePicture(
            "trait-plane",
            "Survivors on the trait plane, with circles of radius σ",
            x,
            y,
            [
                new([-theta, theta, theta, -theta, -theta], [-theta, -theta, theta, theta, -theta], CurveStyle.Dashed)
                {
                    Label = "Viable range",
                },
                new(
                    [.. run.Start.Select(species => species.Means[0])],
                    [.. run.Start.Select(species => species.Means[1])],
                    CurveStyle.Points)
                {
                    Label = "Means at the start",
                    Colour = Curve.Faint,
                },
                .. run.Survivors.SelectMany(
                    (species, colour) =>
                        new Curve[]
                        {
                            new([species.Means[0]], [species.Means[1]], CurveStyle.Points) { Colour = colour },
                            new(
                                [.. circle.Select(point => species.Means[0] + (species.Sigma * point.Cos))],
                                [.. circle.Select(point => species.Means[1] + (species.Sigma * point.Sin))])
                            {
                                Colour = colour,
                            },
                        }),
            ]);

        var grid = Generate.LinearSpaced(GridPoints, -edge, edge);
        var sigma = run.Start.Average(species => species.Sigma);
        var fitness = new double[GridPoints, GridPoints];
        for (var row = 0; row < GridPoints; row++)
        {
            using var workspace = new Workspace();
            var field = run.Evaluate(
                workspace,
                [.. grid.Select(first => new TraitSpecies(0, 0, [first, grid[row]], sigma, 0)), .. run.Survivors]);
            for (var column = 0; column < GridPoints; column++)
            {
                fitness[row, column] = field.Fitness.Growth[column];
            }
        }

        yield return new HeatMapPicture(
            "invasion-fitness",
            "Growth of a rare invader with the average σ",
            x,
            y,
            grid,
            grid,
            fitness,
            "Invasion fitness");
    }
}
