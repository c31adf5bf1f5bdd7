using CsCheck;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Tests.Vectors;

public class TrigonometryTests
{
    [Fact]
    public void Sine_and_cosine_are_accurate_to_a_few_units_in_the_last_place_also_near_their_zeros() =>
        Gen.OneOf(Gen.Double[-10, 10], Gen.Double[-1e9, 1e9], Gen.Int[-999, 999].Select(quarters => quarters * Math.PI / 2))
            .Holds(20_000, x =>
            {
                var turn = Trigonometry.Turn(All(x));
                return IsClose(Math.Cos(x), turn.Real[0]) && IsClose(Math.Sin(x), turn.Imaginary[0]);
            });

    [Fact]
    public void The_arctangent_is_accurate_to_a_few_units_in_the_last_place() =>
        Gen.OneOf(Gen.Double[-3, 3], Gen.Double[-300, 300].Select(Math.Exp))
            .Holds(20_000, x => IsClose(Math.Atan(x), Trigonometry.Atan(x)));

    [Fact]
    public void The_tangent_of_a_share_of_pi_is_accurate() =>
        Gen.Double[-0.499, 0.499]
            .Holds(20_000, x => Math.Abs(Trigonometry.TanPi(x) - double.TanPi(x)) <= 1e-15 * Math.Abs(double.TanPi(x)));

    [Fact]
    public void Extreme_arguments_give_limits_and_NaN_stays()
    {
        Assert.Equal(Math.PI / 2, Trigonometry.Atan(double.PositiveInfinity));
        Assert.Equal((double.NegativeInfinity, double.PositiveInfinity), (Trigonometry.TanPi(-0.5), Trigonometry.TanPi(0.5)));
        Assert.Equal((0, 0, Math.PI / 2), (Trigonometry.Angle(0, 0), Trigonometry.Angle(1, 0), Trigonometry.Angle(0, 1)));
        Assert.Equal((-1, 0), Trigonometry.CosSinPi(7));
        Assert.InRange(Trigonometry.Turn(All(1e300)).Real[0], -1, 1);
        Assert.True(double.IsNaN(Trigonometry.Atan(double.NaN)));
        Assert.True(double.IsNaN(Trigonometry.Turn(All(double.PositiveInfinity)).Imaginary[0]));
    }

    private static bool IsClose(double expected, double actual) => Math.Abs(actual - expected) <= 6e-16 * Math.Abs(expected);
}
