using System.Buffers;
using Parquet;
using Parquet.Schema;

namespace EcoSweep.Reports.Tables;

/// <summary>Typed, nullable columns, written a row group at a time so that memory stays small.</summary>
internal sealed class ParquetTableWriter : ITableWriter
{
    private const int RowsPerGroup = 1 << 14;

    private readonly IReadOnlyList<TableColumn> _columns;
    private readonly DataField[] _fields;
    private readonly List<string?>[] _texts;
    private readonly List<double>[] _numbers;
    private readonly ParquetWriter _writer;
    private int _column;
    private int _rows;

    public ParquetTableWriter(Stream stream, IReadOnlyList<TableColumn> columns)
    {
        _columns = columns;
        _fields = [.. columns.Select(header => new DataField(header.Name, TypeOf(header.Type), isNullable: true))];
        _texts = [.. columns.Select(_ => new List<string?>())];
        _numbers = [.. columns.Select(_ => new List<double>())];
        _writer = ParquetWriter.CreateAsync(new ParquetSchema(_fields), stream).GetAwaiter().GetResult();
    }

    public void Write(string text) => _texts[_column++].Add(text == "" ? null : text);

    public void Write(double number) => _numbers[_column++].Add(number);

    public void EndRow()
    {
        _column = 0;
        if (++_rows == RowsPerGroup)
        {
            Finish();
        }
    }

    public void Finish()
    {
        if (_rows == 0)
        {
            return;
        }

        using var group = _writer.CreateRowGroup();
        for (var index = 0; index < _fields.Length; index++)
        {
            var writing = _columns[index].Type switch
            {
                FieldType.Text => group.WriteAsync(_fields[index], _texts[index]),
                FieldType.Whole => WriteNumbers(group, index, number => (long)number),
                FieldType.Flag => WriteNumbers(group, index, number => number != 0),
                _ => WriteNumbers(group, index, number => number),
            };
            writing.GetAwaiter().GetResult();
            _texts[index].Clear();
            _numbers[index].Clear();
        }

        _rows = 0;
    }

    public void Dispose() => _writer.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private async Task WriteNumbers<T>(ParquetRowGroupWriter group, int index, Func<double, T> convert)
        where T : struct
    {
        var values = ArrayPool<T?>.Shared.Rent(_rows);
        for (var row = 0; row < _rows; row++)
        {
            values[row] = double.IsNaN(_numbers[index][row]) ? null : convert(_numbers[index][row]);
        }

        await group.WriteAsync<T>(_fields[index], values.AsMemory(0, _rows));
        ArrayPool<T?>.Shared.Return(values);
    }

    private static Type TypeOf(FieldType type) => type switch
    {
        FieldType.Text => typeof(string),
        FieldType.Whole => typeof(long),
        FieldType.Flag => typeof(bool),
        _ => typeof(double),
    };
}
