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
        NameList names => $"[{string.Join(", ", names.Items.Select(name => $"\"{name}\""))}]",
        Uniform range => $"{{ uniform = [{Spell(range.From)}, {Spell(range.To)}] }}",
        LogUniform range => $"{{ log_uniform = [{Spell(range.From)}, {Spell(range.To)}] }}",
        Spaced range => $"{{ spaced = [{Spell(range.From)}, {Spell(range.To)}] }}",
        Normal normal => $"{{ normal = [{Spell(normal.Mean)}, {Spell(normal.StandardDeviation)}] }}",
        Distribution drawn => $"{{ {drawn.Name} = [{string.Join(", ", drawn.Arguments.Select(Spell))}] }}",
        Members members => $"a table of {members.Table.Names.Count} members",
        Array { Source: "" } array => $"an array of {string.Join(" x ", array.Sizes)}",
        Array array => $"{{ file = \"{array.Source}\" }}",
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

    /// <summary>Drawn from a distribution that model files have, cut off at the parameter's range.</summary>
    /// <param name="Name">As in a model file, such as gamma or poisson.</param>
    /// <param name="Arguments">In the order that they have there.</param>
    public sealed record Distribution(string Name, ImmutableArray<double> Arguments) : Value
    {
        /// <inheritdoc/>
        public bool Equals(Distribution? other) =>
            other is not null && Name == other.Name && Arguments.SequenceEqual(other.Arguments);

        /// <inheritdoc/>
        public override int GetHashCode() => HashCode.Combine(Name, Arguments.Length);
    }

    /// <summary>Evenly spaced over the species, both ends included.</summary>
    public sealed record Spaced(double From, double To) : Value
    {
        internal double At(int index, int count) => index switch
        {
            _ when count == 1 => (From + To) / 2,
            0 => From,
            _ when index == count - 1 => To,
            _ => ((From * (count - 1 - index)) + (To * index)) / (count - 1),
        };
    }

    /// <summary>For a set of a model from equations: its members, and numbers for some of their parameters and starts.</summary>
    public sealed record Members(SpeciesTable Table) : Value;

    /// <summary>Numbers for a parameter or start that has indices.</summary>
    /// <param name="Sizes">The length of each axis.</param>
    /// <param name="Amounts">The entries, with the last axis changing fastest. NaN leaves one to the default.</param>
    public sealed record Array(IReadOnlyList<int> Sizes, IReadOnlyList<double> Amounts) : Value
    {
        /// <summary>The members along each axis. An axis without names has all of its set's members, in their order.</summary>
        public IReadOnlyList<IReadOnlyList<string>?> Names { get; init; } = [];

        /// <summary>
        /// For an axis without names, the labels 1, 2, 3 or V1, V2, V3 that its file has. They may be the names of members, or
        /// only what R or pandas wrote in place of any.
        /// </summary>
        internal IReadOnlyList<IReadOnlyList<string>?> Counting { get; init; } = [];

        /// <summary>The file that it was read from, if any. It is no part of a run's identity.</summary>
        internal string Source { get; init; } = "";

        /// <summary>What a message calls it.</summary>
        internal string Label => Source == "" ? "its array" : Source;

        /// <summary>Its entries in no order, with the background of a sparse one only once.</summary>
        internal IEnumerable<double> Listed =>
            Amounts is SparseAmounts sparse ? sparse.Others.Append(sparse.Background) : Amounts;

        internal IReadOnlyList<string>? NamesOf(int axis) => Names.ElementAtOrDefault(axis);
    }

    /// <summary>Some names of a model from equations, as <c>record_variables</c> takes them.</summary>
    public sealed record NameList(ImmutableArray<string> Items) : Value
    {
        /// <inheritdoc/>
        public bool Equals(NameList? other) => other is not null && Items.SequenceEqual(other.Items);

        /// <inheritdoc/>
        public override int GetHashCode() => Items.Length;
    }

    /// <summary>One number for each species.</summary>
    public sealed record List(ImmutableArray<double> Amounts) : Value
    {
        /// <inheritdoc/>
        public bool Equals(List? other) => other is not null && Amounts.SequenceEqual(other.Amounts);

        /// <inheritdoc/>
        public override int GetHashCode() => Amounts.Length;
    }
}
