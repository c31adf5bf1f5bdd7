using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Syntax;

/// <summary>What to write in place of some habits from R and from papers.</summary>
internal static class ForeignSpellings
{
    private static readonly string[] Draws =
        ["rnorm", "runif", "rlnorm", "rexp", "rgamma", "rbeta", "rpois", "rbinom", "rnbinom", "rand", "randn"];

    /// <summary>For a left side such as N[t + 1] or N(t + 1); otherwise null.</summary>
    public static string? ForHead(Expression head) =>
        Reference.Of(head) is { Name: var name }
        && head.Children().Any(part => part is Expression.Operator && part.Names.Contains(Vocabulary.Time))
            ? $"A state takes no time in its brackets. For steps in discrete time, write every 1: {name} -> ..."
            : null;

    /// <summary>For a name that the model does not declare; null if it is no such habit.</summary>
    public static string? ForUnknown(string name) => name switch
    {
        _ when Draws.Contains(name) =>
            "A formula draws no numbers. Declare a parameter, and draw it in the campaign, as in x = { normal = [0, 1] }.",
        "dW" or "dWt" or "dB" or "dBt" =>
            "A rate takes no white noise. Draw a parameter for each day in the campaign, and write rain[floor(t) + 1].",
        _ => null,
    };
}
