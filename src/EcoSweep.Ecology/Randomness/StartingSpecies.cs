using System.Globalization;

namespace EcoSweep.Ecology.Randomness;

/// <summary>The per-species inputs of one replicate: from the species table where it has them, else given or drawn.</summary>
internal sealed class StartingSpecies(Scenario scenario, int replicate)
{
    public int Count { get; } = CountIn(scenario);

    public static int CountIn(Scenario scenario) => scenario.Species?.Names.Count ?? (int)scenario.Number("species");

    public static IEnumerable<Problem> Check(Scenario scenario)
    {
        var count = CountIn(scenario);
        if (scenario.Values.ContainsKey("species") && scenario.Number("species") != count)
        {
            yield return new(
                "species",
                $"species is {scenario.Find("species")}, but the species table has {count}. Remove the parameter.");
        }

        // A list does not set the number of species: h2 = [0.1, 0.15] is too easily meant as a range.
        foreach (var (name, value) in scenario.Values)
        {
            if (value is Value.List { Amounts.Length: var length } && length != count
                && scenario.Model.FindParameter(name)?.Kind == ParameterKind.PerSpecies)
            {
                var range = length == 2 ? $" For a range, write {{ uniform = {value} }}." : "";
                yield return new(
                    name,
                    $"{name} lists {length} numbers, but there are {count} species. Give one for each, or set species.{range}");
            }
        }
    }

    public string Name(int species) => scenario.Species?.Names[species] ?? (species + 1).ToString(CultureInfo.InvariantCulture);

    public RandomStream Stream(string quantity) => new(scenario, replicate, quantity);

    /// <summary>What the species table gives for one species, if anything.</summary>
    public double? FromTable(string name, int species) =>
        scenario.Species?.Columns.GetValueOrDefault(name)?[species] is { } given && !double.IsNaN(given) ? given : null;

    /// <summary>The least and the most that a parameter can be in any replicate.</summary>
    public (double Least, double Most) Extremes(string name) =>
        (Values(name, null, () => 1e-16).Min(), Values(name, null, () => 1 - 1e-16).Max());

    /// <summary>A number for each species; <paramref name="fallback"/> serves a parameter with no declared default.</summary>
    public double[] Values(string name, Value? fallback = null) => Values(name, fallback, Stream(name).Next);

    private double[] Values(string name, Value? fallback, Func<double> nextProbability)
    {
        var value = scenario.Find(name) ?? fallback ?? throw new InvalidOperationException($"'{name}' has no value.");
        var range = scenario.Model.FindParameter(name)!.Range;
        var amounts = new double[Count];
        for (var i = 0; i < Count; i++)
        {
            var probability = nextProbability();
            amounts[i] =
                FromTable(name, i)
                ?? value switch
                {
                    Value.List list => list.Amounts[i],
                    Value.Spaced spaced => spaced.At(i, Count),
                    _ => value.Quantile(probability, range),
                };
        }

        return amounts;
    }
}
