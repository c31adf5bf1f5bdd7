using System.Globalization;
using System.Text.RegularExpressions;
using EcoSweep.Contracts;

namespace EcoSweep.Cli.Terminal;

/// <summary>Lengths of time as people write and read them.</summary>
internal static partial class Durations
{
    private const double MostSeconds = 365 * 86_400;

    /// <summary>
    /// Reads 90s, 1.5h and 1h30m, and all that Slurm's --time takes. Null is no limit, which Slurm also spells -1, or 0 in any
    /// of its forms.
    /// </summary>
    public static TimeSpan? Parse(string text, string option)
    {
        if (text.ToUpperInvariant() is "UNLIMITED" or "INFINITE" or "-1")
        {
            return null;
        }

        var seconds = 0.0;
        if (SlurmTime().Match(text) is { Success: true } clock)
        {
            seconds = (Number(clock.Groups["d"]) * 86_400) + (Number(clock.Groups["h"]) * 3600)
                + (Number(clock.Groups["m"]) * 60) + Number(clock.Groups["s"]);
            if (seconds == 0)
            {
                return null;
            }
        }
        else if (Units().Match(text) is { Success: true } units)
        {
            seconds = units.Groups["count"].Captures
                .Zip(units.Groups["unit"].Captures, (count, unit) => Number(count) * Seconds(unit.Value)).Sum();
        }

        return seconds is > 0 and <= MostSeconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new BadInputException(
                $"{option} {Printable.Quoted(text)} is not a time up to a year. Write it as 45s, 90m, 1h30m or 02:00:00.");
    }

    public static string Spell(TimeSpan time) => time switch
    {
        { TotalSeconds: < 10 } => $"{time.TotalSeconds:0.0}s",
        { TotalMinutes: < 1 } => $"{time.Seconds}s",
        { TotalHours: < 1 } => $"{time.Minutes}m{time.Seconds:00}s",
        { TotalDays: < 1 } => $"{time.Hours}h{time.Minutes:00}m",
        _ => $"{time.Days}d{time.Hours:00}h",
    };

    private static double Number(Capture digits) =>
        digits.Length == 0 ? 0 : double.Parse(digits.Value, CultureInfo.InvariantCulture);

    private static double Seconds(string unit) => unit.ToLowerInvariant() switch
    {
        "ms" => 0.001,
        "s" => 1,
        "m" or "min" => 60,
        "h" => 3600,
        _ => 86_400,
    };

    /// <summary>M, M:S and H:M:S; D-H, D-H:M and D-H:M:S.</summary>
    [GeneratedRegex(@"^(?:(?<m>[0-9]+)|(?:(?<h>[0-9]+):)?(?<m>[0-9]+):(?<s>[0-9]+)"
        + @"|(?<d>[0-9]+)-(?<h>[0-9]+)(?::(?<m>[0-9]+)(?::(?<s>[0-9]+))?)?)$")]
    private static partial Regex SlurmTime();

    [GeneratedRegex(@"^(?:(?<count>[0-9]+(?:\.[0-9]+)?) ?(?<unit>ms|min|[smhd]) ?)+$", RegexOptions.IgnoreCase)]
    private static partial Regex Units();
}
