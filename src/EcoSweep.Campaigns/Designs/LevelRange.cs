using System.Collections;
using System.Globalization;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Numerics.Functions;

namespace EcoSweep.Campaigns.Designs;

/// <summary>Evenly spaced levels, made when asked for. They are rounded to the decimals that a person would type.</summary>
/// <remarks>Identities and old journals depend on this rounding, so it never changes.</remarks>
internal sealed record LevelRange(string Name, double From, double To, int Count, bool IsLog, Place Place = default)
    : IReadOnlyList<Level>
{
    private const int LinearDigits = 14;

    // Fewer, so that the last bits of the power and the logarithms do not show.
    private const int LogDigits = 12;

    private static readonly double[] ExactPowersOfTen =
    [
        1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
    ];

    /// <summary>The first levels, once they are asked for. A large design asks for each of them very often.</summary>
    private readonly Level?[] _made = new Level?[Math.Min(Count, 1000)];

    private readonly double _logFrom = PowersOfTen.Log(Math.Abs(From));
    private readonly double _logTo = PowersOfTen.Log(Math.Abs(To));

    /// <summary>Whether neighbouring levels stay apart after rounding.</summary>
    public bool IsDistinct => Count == 1 || (IsLog
        ? Math.Abs(_logTo - _logFrom) / (Count - 1) > 1e-10 * PowersOfTen.Log(Math.E)
        : Math.Abs(To - From) / (Count - 1) > 1e-12 * Magnitude);

    private double Magnitude => Math.Max(Math.Abs(From), Math.Abs(To));

    public Level this[int index] => index < _made.Length ? _made[index] ??= Make(index) : Make(index);

    public double Number(int index)
    {
        if (index == 0 || index == Count - 1)
        {
            return index == 0 ? From : To;
        }

        var share = (double)index / (Count - 1);
        if (!IsLog)
        {
            return Round((From * (1 - share)) + (To * share), Math.Max(_logFrom, _logTo), LinearDigits);
        }

        var amount = PowersOfTen.Power((_logFrom * (1 - share)) + (_logTo * share));
        return Round(amount, PowersOfTen.Log(amount), LogDigits);
    }

    public int Nearest(double number)
    {
        var share = IsLog ? (PowersOfTen.Log(number) - _logFrom) / (_logTo - _logFrom) : (number - From) / (To - From);
        return double.IsNaN(share) ? 0 : (int)Math.Round(Math.Clamp(share, 0, 1) * (Count - 1));
    }

    public IEnumerator<Level> GetEnumerator() => Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private Level Make(int index) => Level.Of(new Setting(Name, Number(index), Place));

    private static double Round(double amount, double logMagnitude, int digits)
    {
        var decimals = digits - 1 - (int)Math.Floor(logMagnitude);
        if (decimals >= 0 && decimals < ExactPowersOfTen.Length)
        {
            // Adding zero turns -0 into 0.
            return (Math.Round(amount * ExactPowersOfTen[decimals]) / ExactPowersOfTen[decimals]) + 0.0;
        }

        var whole = (long)Math.Round(amount * PowersOfTen.Power(decimals / 2) * PowersOfTen.Power(decimals - (decimals / 2)));
        return double.Parse(FormattableString.Invariant($"{whole}e{-decimals}"), CultureInfo.InvariantCulture);
    }
}
