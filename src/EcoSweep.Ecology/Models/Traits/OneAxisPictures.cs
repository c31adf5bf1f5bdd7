using EcoSweep.Ecology.Inspecting;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>Trait distributions, the fitness landscape and the kernels of one finished run.</summary>
internal sealed class OneAxisPictures(TraitRun run, Interactions interactions)
{
    private const int ProbesAtOnce = 16;

    private readonly double[] _grid = Grid(run);

    /// <summary>Probes, which are species of density 0, get the survivors' average σ.</summary>
    private readonly double _probeSigma = (run.Survivors.Count > 0 ? run.Survivors : run.Start).Average(species => species.Sigma);

    private PictureAxis TraitAxis => new("Trait", Minimum: _grid[0], Maximum: _grid[^1]);

    public IEnumerable<Picture> All()
    {
        var overTrait = OverOffsets().Select(picture => picture.Shifted(run.Axes[0].Centre, 0));
        return run.Survivors.Count == 0 ? overTrait : overTrait.Append(KernelMatrix());
    }

    private IEnumerable<Picture> OverOffsets()
    {
        yield return Distributions("traits-start", "Trait distributions at the start", run.Start);
        yield return Distributions("traits-end", "Trait distributions at the end", run.Survivors);

        // Random coefficients belong to species, not to traits: no invader has any.
        var followsTraits = !run.Scenario.Names("hoi", "random");
        if (followsTraits)
        {
            yield return Landscape();
        }

        if (followsTraits && run.Survivors.Count > 0)
        {
            yield return KernelsOfMiddle();
        }
    }

    private CurvePicture Distributions(string name, string title, IReadOnlyList<TraitSpecies> members)
    {
        var hasSpread = members.Any(species => species.Sigma > 0);
        double Peak(TraitSpecies species) =>
            species.Sigma > 0 ? species.Density / (species.Sigma * Math.Sqrt(Math.Tau)) : species.Density;
        var offsets = Generate.LinearSpaced(81, -4, 4);
        var curves = members.Select(species =>
            (
                species.Sigma > 0
                    ? new Curve(
                        [.. offsets.Select(x => species.Mean + (x * species.Sigma))],
                        [.. offsets.Select(x => Peak(species) * Elementary.Exp(-x * x / 2))],
                        CurveStyle.Area)
                    : new Curve([species.Mean, species.Mean], [0, species.Density])
            ) with
            {
                Colour = Colour(species),
            });

        using var workspace = new Workspace();
        var shape = interactions.Growth(workspace, 1);
        var growth = _grid.Select(z => Math.Max(0, shape.Average(Lanes.All(z), Vec.Zero).Value[0])).ToArray();
        var scale =
            members.Select(Peak).DefaultIfEmpty(1).Max()
            * 1.1
            / Math.Max(growth.Where(double.IsFinite).DefaultIfEmpty().Max(), 1e-12);
        return new(
            name,
            members.Count > 0 ? title : $"{title}: no species left",
            TraitAxis,
            new(hasSpread ? "Density per unit of trait" : "Density", Minimum: 0),
            [
                .. curves,
                new(_grid, [.. growth.Select(b => b * scale)], CurveStyle.Dashed) { Label = "Intrinsic growth (not to scale)" },
            ]);
    }

    private CurvePicture Landscape()
    {
        var fitness = Probe(interactions.All, (field, probe) => field.Fitness.Growth[probe]);
        return new(
            "invasion-fitness",
            "Growth of a rare invader with the survivors' average σ",
            TraitAxis,
            new("Invasion fitness"),
            [
                new([_grid[0], _grid[^1]], [0, 0], CurveStyle.Dashed) { Colour = Curve.Faint },
                new(_grid, fitness),
                .. run.Survivors.Select(species => new Curve([species.Mean], [0], CurveStyle.Points)
                {
                    Colour = Colour(species),
                }),
            ]);
    }

    private CurvePicture KernelsOfMiddle()
    {
        // The commonest tends to be at an edge, where half of its kernel is out of the picture.
        var middle = run.Survivors.Index().OrderBy(entry => entry.Item.Mean).ElementAt(run.Survivors.Count / 2);
        double Effect(FitnessField field, int probe) => -field.Derivatives.GrowthByDensity[middle.Index][probe];
        var pairwise = Probe(interactions.Pairs, Effect);
        List<Curve> curves = [new(_grid, pairwise) { Label = "Pairwise, α", Colour = 0 }];
        if (!run.Scenario.Names("hoi", "none"))
        {
            var effective = Probe(interactions.Competition, Effect)
                .Zip(pairwise, (total, alpha) => EffectiveKernel.From(alpha, total))
                .ToArray();
            curves.Add(
                new(_grid, [.. effective.Zip(pairwise, (sum, alpha) => sum - alpha)]) { Label = "Higher-order, Σ εN", Colour = 1 }
            );
            curves.Add(new(_grid, effective) { Label = "Effective, α + Σ εN", Colour = 2 });
        }

        var title = $"Effect of species {run.Species.Name(middle.Item.Index)}, the middle survivor, on others";
        return new(
            "kernels",
            title,
            TraitAxis with
            {
                Label = "Mean trait of the affected species",
            },
            new("Competition coefficient"),
            curves);
    }

    private HeatMapPicture KernelMatrix()
    {
        var ranks = Generate.LinearRange(1, run.Survivors.Count);
        var values = EffectiveKernel.Among([.. run.Survivors.OrderBy(species => species.Mean)], interactions);
        return new(
            "effective-kernel",
            "Effective competition among the survivors, in order of trait",
            new("Acting survivor"),
            new("Affected survivor"),
            ranks,
            ranks,
            values,
            "α + Σ εN");
    }

    /// <summary>Reads one number for a probe at each grid point, among the survivors.</summary>
    private double[] Probe(TermFactory terms, Func<FitnessField, int, double> read) =>
        [
            .. _grid
                .Chunk(ProbesAtOnce)
                .SelectMany(means =>
                {
                    using var workspace = new Workspace();
                    var field = FitnessField.Evaluated(
                        workspace,
                        1,
                        [.. run.Survivors, .. means.Select(mean => new TraitSpecies(0, 0, [mean], _probeSigma, 0))],
                        terms);
                    return means.Select((_, probe) => read(field, run.Survivors.Count + probe)).ToArray();
                }),
        ];

    private int Colour(TraitSpecies species) =>
        run
            .Survivors.Index()
            .Where(entry => entry.Item.Index == species.Index)
            .Select(entry => entry.Index)
            .DefaultIfEmpty(Curve.Faint)
            .First();

    private static double[] Grid(TraitRun run)
    {
        var theta = run.Scenario.Number("theta");
        double[] edges = run.Scenario.Names("growth", "rectangular", "quadratic", "triangular") ? [-theta, theta] : [];
        var ends = run
            .Start.Concat(run.Survivors)
            .SelectMany(species => new[] { species.Mean - (2 * species.Sigma), species.Mean + (2 * species.Sigma) })
            .Concat(edges)
            .ToArray();
        var margin = 0.08 * Math.Max(ends.Max() - ends.Min(), theta);
        return Generate.LinearSpaced(400, ends.Min() - margin, ends.Max() + margin);
    }
}
