using System.Globalization;
using EcoSweep.Numerics.Sampling;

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

    /// <summary>One species' value, if it is the same in every replicate.</summary>
    public double? Fixed(string name, int species) => FromTable(name, species)
        ?? (scenario.Find(name) is { } value && !value.IsRandom() ? SpanOf(name, value, species).Least : null);

    /// <summary>Whether any species' value depends on the replicate. A parameter with no declared default is drawn.</summary>
    public bool IsDrawn(string name) => Enumerable.Range(0, Count).Any(species => Fixed(name, species) is null);

    /// <summary>For the species whose value the user has given, in the table or as a parameter.</summary>
    public List<GivenSpan> GivenSpans(string name)
    {
        var value = scenario.Values.GetValueOrDefault(name);
        List<GivenSpan> spans = [];
        for (var species = 0; species < Count; species++)
        {
            if (FromTable(name, species) is { } amount)
            {
                spans.Add(GivenSpan.Exactly(species, amount));
            }
            else if (value is not null)
            {
                spans.Add(SpanOf(name, value, species));
            }
        }

        return spans;
    }

    /// <summary>The least and the most that a parameter can be in any replicate.</summary>
    public (double Least, double Most) Extremes(string name) =>
        scenario.Find(name) is Value.Distribution named && named.Sample(scenario.Model.FindParameter(name)!.Range) is var sorted
            ? (sorted[0], sorted[^1])
            : (Values(name, null, _ => 1e-16).Min(), Values(name, null, _ => 1 - 1e-16).Max());

    /// <summary>A number for each species; <paramref name="fallback"/> serves a parameter with no declared default.</summary>
    public double[] Values(string name, Value? fallback = null)
    {
        var chances = Chances(name);
        return Values(name, fallback, species => chances[species]);
    }

    /// <summary>Uniform numbers for the draws of a quantity, with the last index changing fastest.</summary>
    /// <param name="quantity">Its name.</param>
    /// <param name="speciesIndices">How many of its indices are species.</param>
    /// <param name="each">How many draws each combination of those has.</param>
    public double[] Chances(string quantity, int speciesIndices = 1, int each = 1)
    {
        var stream = Stream(quantity);
        if (DrawBy.IsByRow(scenario))
        {
            var chances = new double[Enumerable.Repeat(Count, speciesIndices).Aggregate(each, (a, b) => a * b)];
            foreach (ref var chance in chances.AsSpan())
            {
                chance = stream.Next();
            }

            return chances;
        }

        ulong[] names = [.. Enumerable.Range(0, Count).Select(Name).Select(RandomStream.KeyOf)];
        var keys = Enumerable.Repeat(names, speciesIndices).Aggregate((IEnumerable<ulong>)[stream.Key], Branches);
        ulong[] draws = [.. Enumerable.Range(0, each).Select(draw => (ulong)draw)];
        return [.. (each == 1 ? keys : Branches(keys, draws)).Select(RandomStream.Uniform)];

        static IEnumerable<ulong> Branches(IEnumerable<ulong> keys, ulong[] words) =>
            keys.SelectMany(_ => words, DrawStream.Branch);
    }

    private GivenSpan SpanOf(string name, Value value, int species) =>
        GivenSpan.Of(value, species, Count, scenario.Model.FindParameter(name)!.Range);

    private double[] Values(string name, Value? fallback, Func<int, double> chanceOf)
    {
        var value = scenario.Find(name) ?? fallback ?? throw new InvalidOperationException($"'{name}' has no value.");
        var range = scenario.Model.FindParameter(name)!.Range;
        var amounts = new double[Count];
        for (var i = 0; i < Count; i++)
        {
            amounts[i] =
                FromTable(name, i)
                ?? value switch
                {
                    Value.List list => list.Amounts[i],
                    Value.Spaced spaced => spaced.At(i, Count),
                    _ => value.Quantile(chanceOf(i), range),
                };
        }

        return amounts;
    }
}
