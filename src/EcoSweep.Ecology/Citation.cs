namespace EcoSweep.Ecology;

/// <summary>The papers that the models come from.</summary>
internal static class Citation
{
    public const string BarabasDAndrea =
        "Barabás, G. and D'Andrea, R. (2016). The effect of intraspecific variation and heritability "
        + "on community pattern and robustness. Ecology Letters 19, 977-986.";

    public const string BaruahBarabasJohn =
        "Baruah, G., Barabás, G. and John, R. When do trait-based higher-order interactions "
        + "and individual variation promote robust species coexistence?";

    public const string BaruahJohn =
        "Baruah, G. and John, R. Preprint on intraspecific variation, higher-order interactions " + "and species coexistence.";

    public const string HoldridgeVasseur =
        "Holdridge, E. M. and Vasseur, D. A. (2022). Intraspecific variation promotes "
        + "coexistence under competition for essential resources.";
}
