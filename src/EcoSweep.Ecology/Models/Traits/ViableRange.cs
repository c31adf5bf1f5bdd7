using System.Globalization;
using EcoSweep.Ecology.Randomness;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>Finds given means at which nothing grows. Mostly that is a trait in units that the defaults do not suit.</summary>
internal static class ViableRange
{
    /// <summary>For a shape that grows within theta of the centre.</summary>
    public static Problem? CautionOnBounded(Scenario scenario, string mean)
    {
        var (centre, theta) = (CentredAxis.CentreOf(scenario, mean), scenario.Number("theta"));
        var spans = new StartingSpecies(scenario, 1).GivenSpans(mean);
        if (Outside(scenario, mean, spans, trait =>
            Math.Abs(CentredAxis.OffsetOf(trait, centre, theta)) > theta) is not { } found)
        {
            return null;
        }

        var (least, most) = (spans.Min(span => span.Least), spans.Max(span => span.Most));
        var advice = most - least > 2 * theta
            ? $"theta = {Rounded(0.75 * (most - least))}, and the competition width omega in the same unit"
            : "and a theta and omega in the trait's unit";
        return found with
        {
            Message = $"{found.Message} outside the viable range, {Rounded(centre - theta)} to {Rounded(centre + theta)}. "
                + $"If that is not meant, set {CentredAxis.CentreName(mean)} = {Rounded((least + most) / 2)}, {advice}.",
        };
    }

    /// <summary>For a shape that grows above the centre.</summary>
    public static Problem? CautionOnSaturating(Scenario scenario)
    {
        var centre = CentredAxis.CentreOf(scenario, "mean");
        var spans = new StartingSpecies(scenario, 1).GivenSpans("mean");
        return Outside(scenario, "mean", spans, trait => trait < centre) is not { } found ? null : found with
        {
            Message = $"{found.Message} outside the viable range, which begins at centre = {Rounded(centre)}. "
                + $"If that is not meant, set a centre below {Rounded(spans.Min(span => span.Least))}.",
        };
    }

    /// <summary>For genotypes, whose traits reach z_max each way.</summary>
    public static Problem? CautionOnGenotypes(Scenario scenario)
    {
        var (centre, reach) = (CentredAxis.CentreOf(scenario, "mean"), scenario.Number("z_max"));
        var spans = new StartingSpecies(scenario, 1).GivenSpans("mean");
        var found = Outside(scenario, "mean", spans, trait => Math.Abs(CentredAxis.OffsetOf(trait, centre, reach)) > reach);
        return found is null ? null : found with
        {
            Parameter = "z_max",
            Message = $"{found.Message} beyond the genotypes, which reach from {Rounded(centre - reach)} to "
                + $"{Rounded(centre + reach)}, and the nearest is taken. Raise z_max, or move centre.",
        };
    }

    /// <summary>The start of a sentence on the means that a test finds, if it finds any.</summary>
    private static Problem? Outside(Scenario scenario, string mean, List<GivenSpan> spans, Func<double, bool> isOutside)
    {
        if (spans.FindAll(span => isOutside(span.Least) || isOutside(span.Most)) is not [var first, ..] outside)
        {
            return null;
        }

        var species = new StartingSpecies(scenario, 1);
        var message = first.Least < first.Most
            ? $"{mean} is drawn from {Rounded(first.Least)} to {Rounded(first.Most)}, and so can lie"
            : $"For {outside.Count} of {species.Count} species, such as {species.Name(first.Species)} at {Rounded(first.Least)}, "
                + $"{mean} lies";
        return new(mean, message) { SpeciesRow = species.FromTable(mean, first.Species) is null ? null : first.Species };
    }

    private static string Rounded(double amount) =>
        Value.Spell(double.Parse(amount.ToString("G4", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));
}
