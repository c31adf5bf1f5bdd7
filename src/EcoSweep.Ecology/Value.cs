using System.Collections.Immutable;
using System.Globalization;

namespace EcoSweep.Ecology;

/// <summary>What a parameter is set to. Numbers, names and flags convert implicitly.</summary>
/// <remarks><see cref="object.ToString"/> gives the value as a campaign file would spell it.</remarks>
public abstract record Value
{
    private Value()
    {
    }

    /// <summary>Wraps a number.</summary>
    public static implicit operator Value(double amount) => new Number(amount);

    /// <summary>Wraps the name of a choice.</summary>
    public static implicit operator Value(string name) => new Choice(name);

    /// <summary>Wraps a flag.</summary>
    public static implicit operator Value(bool isSet) => new Flag(isSet);

    /// <inheritdoc/>
    public sealed override string ToString() => this switch
    {
        Number number => Spell(number.Amount),
        Choice choice => $"\"{choice.Name}\"",
        Flag flag => flag.IsSet ? "true" : "false",
        Formula formula => $"{{ formula = \"{formula.Text}\" }}",
        List list => $"[{string.Join(", ", list.Amounts.Select(Spell))}]",
        Uniform range => $"{{ uniform = [{Spell(range.From)}, {Spell(range.To)}] }}",
        LogUniform range => $"{{ log_uniform = [{Spell(range.From)}, {Spell(range.To)}] }}",
        Spaced range => $"{{ spaced = [{Spell(range.From)}, {Spell(range.To)}] }}",
        Normal normal => $"{{ normal = [{Spell(normal.Mean)}, {Spell(normal.StandardDeviation)}] }}",
        _ => throw new InvalidOperationException("Unknown kind of value."),
    };

    internal static string Spell(double amount) => amount != 0 && Math.Abs(amount) is < 1e-4 or >= 1e7
        ? amount.ToString("0.################e0", CultureInfo.InvariantCulture)
        : amount.ToString(CultureInfo.InvariantCulture);

    /// <summary>One number; for a per-species parameter, the same for every species.</summary>
    public sealed record Number(double Amount) : Value;

    /// <summary>One of a parameter's named choices.</summary>
    public sealed record Choice(string Name) : Value;

    /// <summary>True or false.</summary>
    public sealed record Flag(bool IsSet) : Value;

    /// <summary>An individual-level formula, in place of a named choice.</summary>
    public sealed record Formula(string Text) : Value;

    /// <summary>Drawn uniformly between two bounds.</summary>
    public sealed record Uniform(double From, double To) : Value;

    /// <summary>Drawn so that the logarithm is uniform, between two positive bounds.</summary>
    public sealed record LogUniform(double From, double To) : Value;

    /// <summary>Drawn from a normal distribution, cut off at the parameter's range.</summary>
    public sealed record Normal(double Mean, double StandardDeviation) : Value;

    /// <summary>Evenly spaced over the species, both ends included.</summary>
    public sealed record Spaced(double From, double To) : Value;

    /// <summary>One number for each species.</summary>
    public sealed record List(ImmutableArray<double> Amounts) : Value
    {
        /// <inheritdoc/>
        public bool Equals(List? other) => other is not null && Amounts.SequenceEqual(other.Amounts);

        /// <inheritdoc/>
        public override int GetHashCode() => Amounts.Length;
    }
}
