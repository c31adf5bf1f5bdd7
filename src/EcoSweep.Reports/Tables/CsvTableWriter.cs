using System.Buffers;
using System.Text;
using EcoSweep.Campaigns.Text;

namespace EcoSweep.Reports.Tables;

/// <summary>RFC 4180 with \n line ends, which R, pandas and spreadsheets all read without options.</summary>
internal sealed class CsvTableWriter : ITableWriter
{
    private static readonly SearchValues<char> NeedQuotes = SearchValues.Create(",;\t\"\r\n");

    private readonly StreamWriter _writer;
    private readonly FieldType[] _types;
    private int _column;

    /// <summary>Excel takes a file for UTF-8 only if it has a byte-order mark.</summary>
    public CsvTableWriter(Stream stream, IReadOnlyList<TableColumn> columns, bool byteOrderMark = false)
    {
        _writer = new StreamWriter(stream, new UTF8Encoding(byteOrderMark), 1 << 16, leaveOpen: true);
        _types = [.. columns.Select(header => header.Type)];
        foreach (var header in columns)
        {
            Write(header.Name);
        }

        EndRow();
    }

    /// <summary>Without quotes, the text NA would be read back as an empty cell.</summary>
    public bool QuotesNa { get; init; } = true;

    /// <summary>Tables that are written together repeat each other's numbers.</summary>
    public NumberTexts Spelling { get => field ??= new(); init; }

    public void Write(string text)
    {
        Separate();
        text = SpreadsheetText.Guard(text);
        var needsQuotes = text.AsSpan().ContainsAny(NeedQuotes) || (text == "NA" && QuotesNa);
        _writer.Write(needsQuotes ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text);
    }

    public void Write(double number)
    {
        var type = _types[_column];
        Separate();
        if (!double.IsFinite(number))
        {
            _writer.Write(Numbers.Exact(number));
        }
        else if (type == FieldType.Flag)
        {
            // R reads lower-case true and false as text.
            _writer.Write(number != 0 ? "TRUE" : "FALSE");
        }
        else
        {
            _writer.Write(Spelling.Spell(number));
        }
    }

    public void EndRow()
    {
        _writer.Write('\n');
        _column = 0;
    }

    public void Finish() => _writer.Flush();

    public void Dispose() => _writer.Dispose();

    private void Separate()
    {
        if (_column++ > 0)
        {
            _writer.Write(',');
        }
    }
}
