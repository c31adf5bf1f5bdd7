namespace EcoSweep.Campaigns.Presentation;

/// <summary>A <c>[[contrast]]</c> table, checked: each measure at one level of a factor, minus the same at another.</summary>
internal sealed record ContrastRequest(string Factor, string Level, string Minus, IReadOnlyList<string> Measures)
{
    /// <summary>The last header of contrasts.csv, if any row needs it.</summary>
    public const string AlsoDiffers = "also_differs";

    /// <summary>The headers of contrasts.csv. The factors stand after the first.</summary>
    public static IReadOnlyList<string> Columns { get; } =
        ["contrast", "measure", "n_pairs", "difference", "ci_low", "ci_high", "p_value", "p_holm"];

    public IReadOnlyList<LevelChoice> Where { get; init; } = [];
}
