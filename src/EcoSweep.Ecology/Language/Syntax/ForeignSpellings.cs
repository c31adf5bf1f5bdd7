using EcoSweep.Ecology.Formulas;
using EcoSweep.Numerics.Sampling;

namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>What to write in place of some habits from R and from papers.</summary>
internal static class ForeignSpellings
{
    private static readonly Dictionary<string, string> Draws = new()
    {
        ["rnorm"] = "normal",
        ["randn"] = "normal",
        ["runif"] = "uniform",
        ["rand"] = "uniform",
        ["rlnorm"] = "lognormal",
        ["rexp"] = "exponential",
        ["rgamma"] = "gamma",
        ["rbeta"] = "beta",
        ["rpois"] = "poisson",
        ["rbinom"] = "binomial",
        ["rnbinom"] = "negative_binomial",
    };

    /// <summary>For a left side such as N[t + 1] or N(t + 1); otherwise null.</summary>
    public static string? ForHead(Expression head) =>
        Reference.Of(head) is { Name: var name }
        && head.Children().Any(part => part is Expression.Operator && part.Names.Contains(Vocabulary.Time))
            ? $"A state takes no time in its brackets. For its value one generation later, write next {name} = ..."
            : null;

    /// <summary>For a name that the model does not declare; null if it is no such habit.</summary>
    public static string? ForUnknown(string name, bool isCall) => name switch
    {
        "dW" or "dWt" or "dB" or "dBt" => "For white noise, declare noise W, and write sigma * W in the rate.",
        "eigen" or "eig" or "eigvals" when isCall => "For the largest real part, write eigenvalue(i, j, M[i, j]).",
        "det" when isCall => "Write determinant(i, j, M[i, j]).",
        Vocabulary.Solve or "inv" or "inverse" when isCall =>
            "A system is a statement of its own, as in solve x[i]: sum(j, A[i, j] * x[j]) = b[i]",
        _ when isCall != (name == "e") && Functions.OurSpellingOf(name) is { } advice =>
            $"Unknown {(isCall ? "function" : "name")} '{name}'. {advice}{(isCall ? "" : " If it is your own, declare it.")}",
        Vocabulary.Rate when isCall => "For an event at random times, leave a space after rate, as in at rate (b + d) * N: ...",
        _ when DistributionOf(name) is { } meant && (isCall || Draws.ContainsKey(name)) =>
            $"A draw is a statement of its own. Write random x ~ {meant.Name}({string.Join(", ", meant.Arguments)}), or "
            + "parameter in place of random to draw once for a run. Then use x.",
        _ => null,
    };

    public static Distribution? DistributionOf(string name) => Distributions.Named(Draws.GetValueOrDefault(name, name));
}
