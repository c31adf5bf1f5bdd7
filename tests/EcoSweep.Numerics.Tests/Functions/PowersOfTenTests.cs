using System.Globalization;
using CsCheck;
using EcoSweep.Numerics.Functions;

namespace EcoSweep.Numerics.Tests.Functions;

public class PowersOfTenTests
{
    /// <summary>10²³ lies exactly between two doubles.</summary>
    [Fact]
    public void Whole_powers_are_the_numbers_that_a_person_types() =>
        Assert.All(Enumerable.Range(-300, 601).Where(power => power != 23), power =>
        {
            var typed = double.Parse($"1e{power}", CultureInfo.InvariantCulture);
            Assert.Equal((typed, power), (PowersOfTen.Power(power), PowersOfTen.Log(typed)));
        });

    [Fact]
    public void Both_are_within_a_unit_in_the_last_place_of_the_platforms() =>
        Gen.Double[-30, 30].Holds(20_000, exponent =>
        {
            var power = Math.Pow(10, exponent);
            return Math.Abs((PowersOfTen.Power(exponent) / power) - 1) <= 2.3e-16
                && Math.Abs(PowersOfTen.Log(power) - Math.Log10(power)) <= 4.5e-16 * Math.Abs(exponent) + 1e-300;
        });
}
