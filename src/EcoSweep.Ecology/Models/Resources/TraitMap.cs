using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Resources;

/// <summary>How a trait φ sets the preference u for resource 1 (Holdridge and Vasseur 2022, equation 4 and Table 2).</summary>
/// <param name="Name">Its name in campaigns.</param>
/// <param name="Unclamped">u(φ), which three of the maps let leave [0, 1].</param>
/// <param name="Inverse">φ(u), for u on [0, 1].</param>
/// <param name="Antiderivative">Of u, where it has a closed form.</param>
internal sealed record TraitMap(
    string Name,
    Func<double, double> Unclamped,
    Func<double, double> Inverse,
    Func<double, double>? Antiderivative = null)
{
    private const double LogOfGrowth = 0.1823215567939546;

    public static IReadOnlyList<TraitMap> All { get; } =
    [
        new(
            "arctan",
            phi => 0.5 + (Trigonometry.Atan(phi) / Math.PI),
            u => Trigonometry.TanPi(u - 0.5),
            phi => (phi / 2) + (((phi * Trigonometry.Atan(phi)) - (Elementary.Log(1 + (phi * phi)) / 2)) / Math.PI)),
        new(
            "logistic",
            phi => 1 / (1 + Elementary.Exp(-phi)),
            u => Elementary.Log(u) - Elementary.Log(1 - u),
            phi => Math.Max(phi, 0) + Elementary.Log(1 + Elementary.Exp(-Math.Abs(phi)))),
        new("linear", phi => 0.5 + (0.025 * phi), u => 40 * (u - 0.5)),
        new("saturating", phi => 0.27 * Elementary.Log(Math.Max(phi + 20, 1)), u => Elementary.Exp(u / 0.27) - 20),
        // 0.25 × 1.2^φ
        new("exponential", phi => 0.25 * Elementary.Exp(LogOfGrowth * phi), u => Elementary.Log(4 * u) / LogOfGrowth),
    ];

    /// <summary>Where u reaches 0 and 1. Individuals beyond do not grow.</summary>
    public (double Low, double High) Ends { get; } = (Inverse(0), Inverse(1));

    public double Preference(double phi) => Math.Clamp(Unclamped(phi), 0, 1);
}
