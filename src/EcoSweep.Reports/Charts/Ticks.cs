using System.Globalization;

namespace EcoSweep.Reports.Charts;

internal readonly record struct Tick(double Value, string Label);

/// <summary>Chooses round values to label on an axis.</summary>
internal static class Ticks
{
    /// <summary>Up to about <paramref name="wanted"/> ticks, inside the scale.</summary>
    public static List<Tick> For(Scale scale, int wanted)
    {
        wanted = Math.Max(wanted, 2);
        if (scale.Axis.Categories is { } names)
        {
            var stride = Math.Max(1, (names.Count + wanted - 1) / wanted);
            return [.. names.Select((name, index) => new Tick(index, name)).Where((_, index) => index % stride == 0)];
        }

        return scale.Axis.IsLog && scale.High / scale.Low > 5 ? Logarithmic(scale, wanted) : Linear(scale, wanted);
    }

    private static List<Tick> Linear(Scale scale, int wanted)
    {
        var range = scale.High - scale.Low;
        var power = (int)Math.Floor(Math.Log10(range / wanted)) - 1;
        power = scale.Axis.IsWhole ? Math.Max(power, 0) : power;
        List<Tick> previous = [];
        for (; ; power++)
        {
            foreach (var digit in (int[])[1, 2, 5])
            {
                var step = digit * Math.Pow(10, power);
                var (first, last) = ((long)Math.Ceiling((scale.Low / step) - 1e-9), (long)Math.Floor((scale.High / step) + 1e-9));
                var largest = Math.Max(Math.Abs(first), Math.Abs(last)) * step;
                List<Tick> ticks =
                [
                    .. Enumerable.Range(0, (int)(last - first + 1))
                        .Select(index => (first + index) * step)
                        .Select(value => new Tick(value, Label(value, power, largest))),
                ];
                if (ticks.Count <= wanted)
                {
                    // One tick gives no sense of scale.
                    return ticks.Count < 2 && previous.Count > 0 ? previous : ticks;
                }

                previous = ticks;
            }
        }
    }

    private static List<Tick> Logarithmic(Scale scale, int wanted)
    {
        var (first, last) = ((int)Math.Floor(Math.Log10(scale.Low)), (int)Math.Ceiling(Math.Log10(scale.High)));
        var isPlain = scale.Low > 2e-4 && scale.High < 1e5;
        List<Tick> ticks = [];
        foreach (var digits in (int[][])[[1, 2, 5], [1, 3], [1]])
        {
            if (Inside(digits, 1) is var sparser && (ticks.Count == 0 || (ticks.Count > wanted && sparser.Count >= 2)))
            {
                ticks = sparser;
            }
        }

        for (var stride = 2; ticks.Count > wanted && Inside([1], stride) is { Count: >= 2 } sparser; stride++)
        {
            ticks = sparser;
        }

        return ticks;

        List<Tick> Inside(int[] digits, int stride) =>
        [
            .. from power in Enumerable.Range(first, last - first + 1)
               where power % stride == 0
               from digit in digits
               let value = digit * Math.Pow(10, power)
               where value >= scale.Low * (1 - 1e-9) && value <= scale.High * (1 + 1e-9)
               select new Tick(value, isPlain ? Fixed(value, power) : (digit == 1 ? "" : $"{digit}×") + PowerOfTen(power)),
        ];
    }

    private static string Label(double value, int power, double largest)
    {
        if (value == 0 || largest is >= 1e-3 and < 1e6)
        {
            return value == 0 ? "0" : Fixed(value, power);
        }

        var exponent = (int)Math.Floor(Math.Log10(largest) + 1e-9);
        return $"{Fixed(value / Math.Pow(10, exponent), power - exponent)}×{PowerOfTen(exponent)}";
    }

    private static string Fixed(double value, int power) =>
        value.ToString("F" + Math.Max(0, -power), CultureInfo.InvariantCulture).Replace('-', '−');

    private static string PowerOfTen(int power) => "10"
        + string.Concat(
            power.ToString(CultureInfo.InvariantCulture).Select(digit => digit == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit - '0']));
}
