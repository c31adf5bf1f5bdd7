using System.Globalization;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Designs;

/// <summary>Which runs <c>verify</c> has computed again, and how. A check is an ordinary run with a tighter tolerance.</summary>
internal sealed class Checks(Design design)
{
    /// <summary>What <c>verify = true</c> stands for.</summary>
    public const int All = int.MaxValue;

    /// <summary>The parameter that a model declares if its results can be checked.</summary>
    public const string Tolerance = "rtol";

    public const int Tightening = 100;

    /// <summary>The key of a series that has no check.</summary>
    public const ulong NoKey = 0;

    /// <summary>Only a runs table can put several series in one cell.</summary>
    private readonly int[]? _bySeries = design.HasChecks && design.SeriesCount > design.CellCount ? CountBySeries(design) : null;

    /// <summary>In decimal, so that the check of 1e-5 is the very run that a user's 1e-7 asks for.</summary>
    public static double Tighten(double tolerance) =>
        double.Parse(((decimal)tolerance / Tightening).ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    /// <summary>Null for a model without a tolerance.</summary>
    public static Scenario? Tighten(Scenario scenario) => scenario.Model.FindParameter(Tolerance) is null
        ? null
        : scenario.Model.WithShorterSteps(scenario).With(Tolerance, Tighten(scenario.Number(Tolerance))).Canonical();

    /// <summary>How many of a series' first replicates are checked, if its model has a tolerance.</summary>
    public int CountIn(int series) => _bySeries?[series] ?? Math.Min(design.ChecksPerCell, design.Series(series).Replicates);

    private static int[] CountBySeries(Design design)
    {
        var inCell = new int[design.CellCount];
        var counts = new int[design.SeriesCount];
        for (var index = 0; index < counts.Length; index++)
        {
            var series = design.Series(index);
            counts[index] = Math.Min(design.ChecksPerCell - inCell[series.Cell], series.Replicates);
            inCell[series.Cell] += counts[index];
        }

        return counts;
    }
}
