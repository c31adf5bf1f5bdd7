using System.Globalization;

namespace EcoSweep.Reports.Data;

/// <summary>Numbers for reading. The tables keep every digit.</summary>
internal static class Rounded
{
    /// <summary>To a few significant digits; empty for NaN.</summary>
    public static string Text(double number, int digits = 4)
    {
        var size = Math.Abs(number);
        var format = size != 0 && size is < 1e-4 or >= 1e6 ? $"0.{new string('#', digits - 1)}e0"
            : size >= Math.Pow(10, digits - 1) ? "0"
            : $"G{digits}";
        return double.IsNaN(number) ? "" : (number + 0.0).ToString(format, CultureInfo.InvariantCulture);
    }
}
