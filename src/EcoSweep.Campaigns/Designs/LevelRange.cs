using System.Collections;
using System.Globalization;
using EcoSweep.Campaigns.Diagnostics;

namespace EcoSweep.Campaigns.Designs;

/// <summary>Evenly spaced levels, made when asked for. They are rounded to the decimals that a person would type.</summary>
/// <remarks>Identities and old journals depend on this rounding, so it never changes.</remarks>
internal sealed record LevelRange(string Name, double From, double To, int Count, bool IsLog, Place Place = default)
    : IReadOnlyList<Level>
{
    private const int LinearDigits = 14;

    // Fewer, so that the last bits of the platform's exp and log do not show.
    private const int LogDigits = 12;

    private static readonly double[] ExactPowersOfTen =
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    /// <summary>Whether neighbouring levels stay apart after rounding.</summary>
    public bool IsDistinct => Count == 1 || (IsLog
        ? Math.Abs(Math.Log(To) - Math.Log(From)) / (Count - 1) > 1e-10
        : Math.Abs(To - From) / (Count - 1) > 1e-12 * Magnitude);

    private double Magnitude => Math.Max(Math.Abs(From), Math.Abs(To));

    public Level this[int index] => Level.Of(new Setting(Name, Number(index), Place));

    public double Number(int index)
    {
        if (index == 0 || index == Count - 1)
        {
            return index == 0 ? From : To;
        }

        var share = (double)index / (Count - 1);
        if (!IsLog)
        {
            return Round((From * (1 - share)) + (To * share), Magnitude, LinearDigits);
        }

        var amount = Math.Pow(10, (Math.Log10(From) * (1 - share)) + (Math.Log10(To) * share));
        return Round(amount, amount, LogDigits);
    }

    public int Nearest(double number)
    {
        var share = IsLog ? Math.Log(number / From) / Math.Log(To / From) : (number - From) / (To - From);
        return double.IsNaN(share) ? 0 : (int)Math.Round(Math.Clamp(share, 0, 1) * (Count - 1));
    }

    public IEnumerator<Level> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static double Round(double amount, double magnitude, int digits)
    {
        var decimals = digits - 1 - (int)Math.Floor(Math.Log10(magnitude));
        if (decimals >= 0 && decimals < ExactPowersOfTen.Length)
        {
            // Adding zero turns -0 into 0.
            return (Math.Round(amount * ExactPowersOfTen[decimals]) / ExactPowersOfTen[decimals]) + 0.0;
        }

        var whole = (long)Math.Round(amount * Math.Pow(10, decimals / 2) * Math.Pow(10, decimals - (decimals / 2)));
        return double.Parse(FormattableString.Invariant($"{whole}e{-decimals}"), CultureInfo.InvariantCulture);
    }
}
