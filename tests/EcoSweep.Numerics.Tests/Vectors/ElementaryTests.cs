using CsCheck;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics;

namespace EcoSweep.Numerics.Tests.Vectors;

public class ElementaryTests
{
    [Fact]
    public void Exp_is_accurate_to_two_units_in_the_last_place() =>
        Gen.Double[-708, 709].Holds(20_000, x => Math.Abs((Elementary.Exp(x) / Math.Exp(x)) - 1) < 4.5e-16);

    [Fact]
    public void Log_is_accurate_to_a_few_units_in_the_last_place() =>
        Gen.OneOf(Gen.Double[0.5, 2], Gen.Double[-700, 700].Select(Math.Exp))
            .Holds(20_000, x => Math.Abs(Elementary.Log(x) - Math.Log(x)) <= 7e-16 * Math.Abs(Math.Log(x)));

    [Fact]
    public void The_inverse_cube_root_is_accurate_to_a_few_units_in_the_last_place() =>
        Gen.Double[-700, 700].Select(Math.Exp)
            .Holds(20_000, x => Math.Abs((Elementary.InverseCubeRoot(All(x))[0] * Math.Cbrt(x)) - 1) < 9e-16);

    [Fact]
    public void Erfc_agrees_with_MathNet_far_into_the_tail()
    {
        // MathNet's own erfc is good to about 1e-10 relative above 0.5, so the tighter check is against tabulated values.
        Assert.All(
            Generate.LinearSpaced(2001, -6, 14),
            x => Assert.Equal(1, Elementary.Erfc(x) / SpecialFunctions.Erfc(x), 2e-9));
        Assert.Equal(1, Elementary.Erfc(0), 4e-16);
        Assert.Equal(1, Elementary.Erfc(0.5) / 0.47950012218695346, 1e-15);
        Assert.Equal(1, Elementary.Erfc(1) / 0.15729920705028513, 1e-15);
        Assert.Equal(1, Elementary.Erfc(3) / 2.2090496998585441e-5, 1e-15);
        Assert.Equal(1, Elementary.Erfc(10) / 2.0884875837625448e-45, 1e-15);
    }

    [Fact]
    public void Extreme_arguments_give_limits_and_NaN_stays()
    {
        Assert.Equal(0, Elementary.Exp(double.NegativeInfinity));
        Assert.Equal(0, Elementary.Exp(-1e14));
        Assert.Equal(Elementary.Exp(709), Elementary.Exp(1e300));
        Assert.Equal(double.NegativeInfinity, Elementary.Log(0));
        Assert.Equal((2, 0), (Elementary.Erfc(-1e200), Elementary.Erfc(1e200)));
        Assert.True(double.IsNaN(Elementary.Exp(double.NaN)) && double.IsNaN(Elementary.Erfc(double.NaN)));
    }

    [Fact]
    public void A_turn_is_a_cosine_and_a_sine() =>
        Assert.All(
            Generate.LinearSpaced(101, -Math.PI / 4, Math.PI / 4),
            angle =>
            {
                Assert.Equal(Math.Cos(angle), Phasor.Turn(All(angle)).Real[0], 3e-16);
                Assert.Equal(Math.Sin(angle), Phasor.Turn(All(angle)).Imaginary[0], 3e-16);
            });
}
