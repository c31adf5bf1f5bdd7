using System.Buffers;
using System.Globalization;
using System.Text;
using EcoSweep.Campaigns;

namespace EcoSweep.Reports.Tables;

/// <summary>RFC 4180 with \n line ends, which R, pandas and spreadsheets all read without options.</summary>
internal sealed class CsvTableWriter : ITableWriter
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    private readonly StreamWriter writer;
    private readonly FieldType[] types;
    private int column;

    /// <summary>Excel takes a file for UTF-8 only if it has a byte-order mark.</summary>
    public CsvTableWriter(Stream stream, IReadOnlyList<TableColumn> columns, bool byteOrderMark = false)
    {
        writer = new StreamWriter(stream, new UTF8Encoding(byteOrderMark), 1 << 16, leaveOpen: true);
        types = [.. columns.Select(header => header.Type)];
        foreach (var header in columns)
        {
            Write(header.Name);
        }

        EndRow();
    }

    public void Write(string text)
    {
        Separate();
        text = SpreadsheetText.Guard(text);
        writer.Write(
            text.AsSpan().ContainsAny(NeedQuotes) ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
    }

    public void Write(double number)
    {
        var type = types[column];
        Separate();
        if (!double.IsFinite(number))
        {
            writer.Write(Numbers.Exact(number));
        }
        else if (type == FieldType.Flag)
        {
            // R reads lower-case true and false as text.
            writer.Write(number != 0 ? "TRUE" : "FALSE");
        }
        else
        {
            Span<char> digits = stackalloc char[32];
            number.TryFormat(digits, out var length, provider: CultureInfo.InvariantCulture);
            digits.Replace('E', 'e');
            writer.Write(digits[..length]);
        }
    }

    public void EndRow()
    {
        writer.Write('\n');
        column = 0;
    }

    public void Finish() => writer.Flush();

    public void Dispose() => writer.Dispose();

    private void Separate()
    {
        if (column++ > 0)
        {
            writer.Write(',');
        }
    }
}
