namespace EcoSweep.Ecology;

/// <summary>The range of a numeric parameter. Infinities and NaN are never inside it.</summary>
/// <param name="Minimum">The lower end.</param>
/// <param name="Maximum">The upper end.</param>
/// <param name="ExcludesMinimum">Whether the lower end itself is outside.</param>
/// <param name="ExcludesMaximum">Whether the upper end itself is outside.</param>
public readonly record struct Bounds(double Minimum, double Maximum, bool ExcludesMinimum = false, bool ExcludesMaximum = false)
{
    internal static Bounds Any => new(double.NegativeInfinity, double.PositiveInfinity);

    internal static Bounds Positive => new(0, double.PositiveInfinity, ExcludesMinimum: true);

    internal static Bounds NonNegative => new(0, double.PositiveInfinity);

    /// <summary>Whether a number is in the range.</summary>
    public bool Contains(double amount) => double.IsFinite(amount)
        && (ExcludesMinimum ? amount > Minimum : amount >= Minimum)
        && (ExcludesMaximum ? amount < Maximum : amount <= Maximum);

    /// <summary>The range in words, such as "above 0 and at most 1".</summary>
    public override string ToString()
    {
        var lower = $"{(ExcludesMinimum ? "above" : "at least")} {Value.Spell(Minimum)}";
        var upper = $"{(ExcludesMaximum ? "below" : "at most")} {Value.Spell(Maximum)}";
        return (double.IsFinite(Minimum), double.IsFinite(Maximum)) switch
        {
            (true, true) when !ExcludesMinimum && !ExcludesMaximum => $"from {Value.Spell(Minimum)} to {Value.Spell(Maximum)}",
            (true, true) => $"{lower} and {upper}",
            (true, false) => lower,
            (false, true) => upper,
            _ => "any finite number",
        };
    }
}
