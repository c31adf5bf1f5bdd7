using MathNet.Numerics;

namespace EcoSweep.Ecology.Tests.Language;

/// <summary>Equations as people type or paste them.</summary>
public class TypedFormsTests
{
    public static TheoryData<string, double, double, double> Functions => new()
    {
        { "asin(z)", 0.4, Math.Asin(0.4), 1 / Math.Sqrt(0.84) },
        { "acos(z)", -0.4, Math.Acos(-0.4), -1 / Math.Sqrt(0.84) },
        { "acos(z)", 1 - Math.ScaleB(1, -41), Math.Acos(1 - Math.ScaleB(1, -41)), -Math.ScaleB(1, 20) },
        { "atan2(z, -1)", -2.5, Math.Atan2(-2.5, -1), -1 / 7.25 },
        { "atan2(3, z)", 0, Math.PI / 2, -1 / 3.0 },
        { "log1p(z)", 1e-20, 1e-20, 1 },
        { "log1p(z)", -0.75, Math.Log(0.25), 4 },
        { "expm1(z)", -1e-20, -1e-20, 1 },
        { "expm1(z)", 30, Math.Exp(30) - 1, Math.Exp(30) },
        { "lgamma(z)", 0.5, Math.Log(Math.PI) / 2, SpecialFunctions.DiGamma(0.5) },
        { "lgamma(z)", 171.3, SpecialFunctions.GammaLn(171.3), SpecialFunctions.DiGamma(171.3) },
        { "lgamma(z)", -0.5, Math.Log(4 * Math.PI) / 2, SpecialFunctions.DiGamma(-0.5) },
        { "mod(z, 2)", -2.5, 1.5, 1 },
        { "mod(7.5, z)", -2, -0.5, 4 },
        { "round(z)", 2.5, 2, 0 },
        { "round(z)", -3.5, -4, 0 },
        { "round(z)", 0.49999999999999994, 0, 0 },
    };

    [Theory]
    [MemberData(nameof(Functions))]
    public void A_function_has_its_value_and_its_slope(string call, double at, double value, double slope)
    {
        var outcome = Written.Run(
            $"parameter x; f(z) = {call}; measure v = f(x); measure s = derivative(y = x, f(y))", ("x", at));

        Assert.Equal(value, outcome.Measures["v"], 1e-13 * Math.Abs(value));
        Assert.Equal(slope, outcome.Measures["s"], 1e-10 * Math.Abs(slope));
    }

    [Theory]
    [InlineData("3 − 1", 2)]
    [InlineData("3 × 2 · 2 ÷ 4", 3)]
    [InlineData("µ + μ²", 12)]
    [InlineData("2 × 10⁻¹", 0.2)]
    [InlineData("(1 ≥ 1) + (1 ≤ 0) + (1 ≠ 2)", 2)]
    [InlineData("cos(π)", -1)]
    [InlineData("1  # left out:\f- 1", 1)]
    public void Typeset_signs_mean_what_they_show(string formula, double value) =>
        Assert.Equal(value, Written.Run($"parameter μ = 3; measure m = {formula}").Measures["m"], 1e-15);

    [Theory]
    [InlineData("round(z) = 7; measure m = round(1)")]
    [InlineData("parameter mod = 7; measure m = mod")]
    [InlineData("solve = 3; jacobian = 4; measure m = solve + jacobian")]
    [InlineData("eigenvalue(a, b, c) = a + b + c; measure m = eigenvalue(1, 2, 4)")]
    [InlineData("parameter period = 3; richness = 4; measure m = period + richness")]
    [InlineData("parameter period ~ uniform(1, 2); variable time = 7; dtime/dt = period * (7 - time); measure m = time")]
    public void A_models_own_name_wins_over_ours_unless_a_column_has_it(string text) =>
        Assert.Equal(7, Written.Run(text).Measures["m"]);
}
