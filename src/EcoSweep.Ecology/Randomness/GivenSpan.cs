namespace EcoSweep.Ecology.Randomness;

/// <summary>Where one species' value lies: one number, or the bounds of its draws.</summary>
internal readonly record struct GivenSpan(int Species, double Least, double Most)
{
    /// <summary>A normal distribution has no bounds, so this share of its draws is left out at each end.</summary>
    private const double Tail = 0.01;

    /// <summary>For any value but an array.</summary>
    public static GivenSpan Of(Value value, int species, int count, Bounds range) => value switch
    {
        Value.List list => Exactly(species, list.Amounts.ElementAtOrDefault(species)),
        Value.Spaced spaced => Exactly(species, spaced.At(species, count)),
        Value.Uniform uniform => new(species, uniform.From, uniform.To),
        Value.LogUniform log => new(species, log.From, log.To),
        Value.Distribution named when named.Sample(range) is var sorted =>
            new(species, sorted[(int)(Tail * sorted.Length)], sorted[^(int)(Tail * sorted.Length)]),
        _ => new(species, value.Quantile(Tail, range), value.Quantile(1 - Tail, range)),
    };

    public static GivenSpan Exactly(int species, double amount) => new(species, amount, amount);
}
