using EcoSweep.Ecology.Simulation.Loop;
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
            "At an equilibrium, the largest real part in the Jacobian of densities and evolving means"),
    ];

    public static void Add(Dictionary<string, double> measures, FitnessField survivors, Ending ending)
    {
        if (survivors.Community.Count > 0)
        {
            AddRobustness(measures, EcologicalSpectrum(survivors));
            measures[Columns[2].Name] = ending.LeadingEigenvalue;
        }
    }

    public static string? Remark(Dictionary<string, double> measures) =>
        double.IsNaN(measures.GetValueOrDefault(Columns[0].Name))
            ? "Robustness is unknown: the survivors are so alike that an eigenvalue is lost in rounding."
            : null;

    private static void AddRobustness(Dictionary<string, double> measures, Spectrum ecological)
    {
        // Between merged species such an eigenvalue is 0. Otherwise its size is unknown, and a geometric mean hangs on it.
        var moduli = Array.ConvertAll(ecological.Values, Spectrum.Modulus);
        if (Array.Exists(moduli, ecological.IsRounding))
        {
            measures[Columns[0].Name] = CommunityMeasures.HaveMerged(measures) ? 0 : double.NaN;
            measures[Columns[1].Name] = double.NaN;
            return;
        }

        var logs = Array.ConvertAll(moduli, Elementary.Log);
        measures[Columns[0].Name] = Elementary.Exp(logs.Average());
        measures[Columns[1].Name] = Elementary.Exp(ArrayStatistics.PopulationStandardDeviation(logs));
    }

    /// <summary>Of A_il = N_i ∂r_i/∂N_l.</summary>
    private static Spectrum EcologicalSpectrum(FitnessField field)
    {
        var size = field.Community.Count;
        var matrix = new double[size * size];
        for (var row = 0; row < size; row++)
        {
            for (var column = 0; column < size; column++)
            {
                matrix[(column * size) + row] = field.Community.Density[row] * field.Derivatives.Of(0, 0)[column][row];
            }
        }

        return new Spectrum(matrix, size);
    }
}
