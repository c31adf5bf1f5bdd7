using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.Statistics;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>Measures from the eigenvalues of the survivors' Jacobian.</summary>
internal static class StabilityMeasures
{
    public static IReadOnlyList<Column> Columns { get; } =
    [
        new("robustness", ColumnKind.Number, "Robustness", "Geometric mean of the eigenvalue moduli of the ecological Jacobian"),
        new(
            "robustness_heterogeneity",
            ColumnKind.Number,
            "Robustness heterogeneity",
            "Geometric standard deviation of those moduli"),
        new(
            "leading_eigenvalue",
            ColumnKind.Number,
            "Leading eigenvalue",
            "Largest real part in the Jacobian of densities and evolving means"),
    ];

    /// <param name="measures">Gets the results.</param>
    /// <param name="survivors">The survivors alone.</param>
    /// <param name="everyone">The survivors, then the species below the threshold: without those, an equilibrium is none.</param>
    public static void Add(Dictionary<string, double> measures, FitnessField survivors, FitnessField everyone)
    {
        var community = survivors.Community;
        if (community.Count == 0)
        {
            return;
        }

        // A_il = N_i ∂r_i/∂N_l
        List<(int Kind, int Species)> unknowns = [.. Enumerable.Range(0, community.Count).Select(i => (0, i))];
        AddRobustness(measures, Eigenvalues(survivors, unknowns, withGrowth: false));
        for (var kind = 1; kind <= community.Axes; kind++)
        {
            unknowns.AddRange(
                Enumerable.Range(0, community.Count).Where(i => community.GeneticVariance[i] > 0).Select(i => (kind, i)));
        }

        var whole = Eigenvalues(everyone, unknowns, withGrowth: true);
        measures[Columns[2].Name] = IsRounding(whole.Leading.Real, whole) ? 0 : whole.Leading.Real;
    }

    public static string? Remark(Dictionary<string, double> measures) =>
        double.IsNaN(measures.GetValueOrDefault(Columns[0].Name))
            ? "Robustness is unknown: the survivors are so alike that an eigenvalue is lost in rounding."
            : null;

    private static void AddRobustness(Dictionary<string, double> measures, Spectrum ecological)
    {
        // Between merged species such an eigenvalue is 0. Otherwise its size is unknown, and a geometric mean hangs on it.
        var moduli = Array.ConvertAll(ecological.Values, Spectrum.Modulus);
        if (Array.Exists(moduli, modulus => IsRounding(modulus, ecological)))
        {
            measures[Columns[0].Name] = CommunityMeasures.HaveMerged(measures) ? 0 : double.NaN;
            measures[Columns[1].Name] = double.NaN;
            return;
        }

        var logs = Array.ConvertAll(moduli, Elementary.Log);
        measures[Columns[0].Name] = Elementary.Exp(logs.Average());
        measures[Columns[1].Name] = Elementary.Exp(ArrayStatistics.PopulationStandardDeviation(logs));
    }

    private static bool IsRounding(double value, Spectrum spectrum) => Math.Abs(value) <= 1e-14 * spectrum.Radius;

    private static Spectrum Eigenvalues(FitnessField field, List<(int Kind, int Species)> unknowns, bool withGrowth)
    {
        var size = unknowns.Count;
        var matrix = new double[size * size];
        for (var row = 0; row < size; row++)
        {
            var (part, i) = unknowns[row];
            var speed = part == 0 ? field.Community.Density[i] : field.Community.GeneticVariance[i];
            for (var column = 0; column < size; column++)
            {
                matrix[(column * size) + row] =
                    speed * field.Derivatives.Of(part, unknowns[column].Kind)[unknowns[column].Species][i];
            }

            matrix[(row * size) + row] += withGrowth && part == 0 ? field.Fitness.Growth[i] : 0;
        }

        return new Spectrum(matrix, size);
    }
}
