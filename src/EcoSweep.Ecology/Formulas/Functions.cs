namespace EcoSweep.Ecology.Formulas;

/// <summary>The functions that formulas and models may call.</summary>
internal static class Functions
{
    /// <summary>Those that model files have had from their beginning, and so cannot define for themselves.</summary>
    public static IReadOnlyDictionary<string, int> First { get; } =
        OfOneArgument("abs atan ceil cos cosh erf erfc exp floor log log10 ramp sign sin sinh sqrt tan tanh")
            .Concat([("max", 2), ("min", 2), ("pow", 2), ("if", 3)])
            .ToDictionary(StringComparer.Ordinal);

    /// <summary>How many arguments each takes.</summary>
    public static IReadOnlyDictionary<string, int> Arities { get; } = First.Select(each => (each.Key, each.Value))
        .Concat(OfOneArgument("acos asin expm1 lgamma log1p round"))
        .Concat([("atan2", 2), ("mod", 2)])
        .ToDictionary(StringComparer.Ordinal);

    /// <summary>What to write for a name that papers, R or NumPy have; null for any other.</summary>
    public static string? OurSpellingOf(string name) => name switch
    {
        "ln" or "Ln" => "For the natural logarithm, write log(x).",
        "e" => "For a power of e, write exp(x).",
        "ifelse" or "where" => "Write if(condition, then, else).",
        "pmax" or "pmin" => $"Write {name[1..]}(a, b).",
        "ceiling" => "Write ceil(x).",
        "log2" => "Write log(x) / log(2).",
        "arcsin" or "arccos" or "arctan" or "arctan2" => $"Write a{name[3..]}.",
        "factorial" => "Write exp(lgamma(n + 1)).",
        _ => null,
    };

    private static IEnumerable<(string, int)> OfOneArgument(string names) => names.Split(' ').Select(name => (name, 1));
}
