using System.Globalization;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;

namespace EcoSweep.Campaigns.Sheets;

/// <summary>Reads a sheet's numbers, with a decimal point or a decimal comma.</summary>
/// <remarks>1,234 and 1.234 may each be a thousand and more. The sheet's other numbers decide, or else nothing does.</remarks>
internal sealed class SheetNumbers
{
    private readonly bool _commaIsDecimal;
    private readonly bool _pointIsDecimal;

    /// <summary>Only the given columns count as evidence.</summary>
    public SheetNumbers(Sheet sheet, IReadOnlyList<int> numericColumns)
    {
        var (hasComma, hasPoint) = (false, false);
        foreach (var text in sheet.Rows.SelectMany(row => numericColumns.Select(column => row.Fields[column])))
        {
            if (((!hasComma && text.Contains(',')) || (!hasPoint && text.Contains('.'))) && !MayBeGrouped(text)
                && Plain(text) is not null)
            {
                (hasComma, hasPoint) = (hasComma || text.Contains(','), hasPoint || text.Contains('.'));
            }
        }

        _commaIsDecimal = !hasPoint && (hasComma || sheet.HasSemicolons);
        _pointIsDecimal = !hasComma && (hasPoint || !sheet.HasSemicolons);
    }

    /// <summary>Also tells of each column in which a word such as NaN stands for an empty cell.</summary>
    public SheetNumbers(Sheet sheet, IReadOnlyList<int> numericColumns, Mistakes mistakes)
        : this(sheet, numericColumns)
    {
        foreach (var column in numericColumns)
        {
            if (sheet.Rows.FirstOrDefault(
                row => row.Fields[column] != "" && IsMissing(row.Fields[column])) is { Fields: { } fields } row)
            {
                mistakes.Note(sheet.PlaceOf(row).ToString(),
                    $"{fields[column]} in the column {sheet.Columns[column]} is taken for an empty cell.");
            }
        }
    }

    /// <summary>Whether a field of a parameter's column says that there is no value.</summary>
    public static bool IsMissing(string text) => text is not [>= '0' and <= '9', ..]
        && text.ToUpperInvariant() is "" or "NA" or "N/A" or "#N/A" or "<NA>" or "NAN" or "NULL";

    /// <summary>Whether it is a number, with either decimal mark.</summary>
    public static bool IsNumber(string text) => Plain(text) is not null;

    /// <summary>NaN for a missing value, or after a mistake.</summary>
    public double ReadOrReport(string text, string name, Place place, Mistakes mistakes)
    {
        var amount = Read(text);
        if (amount is null && !IsMissing(text))
        {
            mistakes.Add(place, Explain(name, text));
        }

        return amount ?? double.NaN;
    }

    /// <summary>The number, or null if the text is not one or is ambiguous.</summary>
    public double? Read(string text) => IsAmbiguous(text) ? null : Plain(text);

    /// <summary>Why <see cref="Read"/> gave null.</summary>
    public string Explain(string column, string text) => IsAmbiguous(text)
        ? $"{column} is {text}, which could be {Numbers.Exact(Plain(text)!.Value)} or {text.Replace(",", "").Replace(".", "")}. "
            + "Write numbers without thousands separators, and with one decimal mark throughout."
        : $"{column} must be a number, not {Printable.Quoted(text)}. "
            + "Write it without units or thousands separators, or leave it empty for the default.";

    private bool IsAmbiguous(string text) => MayBeGrouped(text) && !(text[^4] == ',' ? _commaIsDecimal : _pointIsDecimal);

    private static bool MayBeGrouped(string text) =>
        text.AsSpan().TrimStart("+-\u2212") is [>= '1' and <= '9', .., ',' or '.', _, _, _] digits
        && digits.Length <= 7
        && !digits[..^4].ContainsAnyExceptInRange('0', '9')
        && !digits[^3..].ContainsAnyExceptInRange('0', '9');

    // Adding zero turns -0 into 0, which is the same run.
    private static double? Plain(string text) =>
        double.TryParse(
            text.Replace(',', '.').Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
        && double.IsFinite(number) ? number + 0.0 : null;
}
