using System.Buffers;
using Parquet;
using Parquet.Schema;

namespace EcoSweep.Reports.Tables;

/// <summary>Typed, nullable columns, written a row group at a time so that memory stays small.</summary>
internal sealed class ParquetTableWriter : ITableWriter
{
    private const int RowsPerGroup = 1 << 14;

    private readonly IReadOnlyList<TableColumn> columns;
    private readonly DataField[] fields;
    private readonly List<string?>[] texts;
    private readonly List<double>[] numbers;
    private readonly ParquetWriter writer;
    private int column;
    private int rows;

    public ParquetTableWriter(Stream stream, IReadOnlyList<TableColumn> columns)
    {
        this.columns = columns;
        fields = [.. columns.Select(header => new DataField(header.Name, TypeOf(header.Type), isNullable: true))];
        texts = [.. columns.Select(_ => new List<string?>())];
        numbers = [.. columns.Select(_ => new List<double>())];
        writer = ParquetWriter.CreateAsync(new ParquetSchema(fields), stream).GetAwaiter().GetResult();
    }

    public void Write(string text) => texts[column++].Add(text == "" ? null : text);

    public void Write(double number) => numbers[column++].Add(number);

    public void EndRow()
    {
        column = 0;
        if (++rows == RowsPerGroup)
        {
            Finish();
        }
    }

    public void Finish()
    {
        if (rows == 0)
        {
            return;
        }

        using var group = writer.CreateRowGroup();
        for (var index = 0; index < fields.Length; index++)
        {
            var writing = columns[index].Type switch
            {
                FieldType.Text => group.WriteAsync(fields[index], texts[index]),
                FieldType.Whole => WriteNumbers(group, index, number => (long)number),
                FieldType.Flag => WriteNumbers(group, index, number => number != 0),
                _ => WriteNumbers(group, index, number => number),
            };
            writing.GetAwaiter().GetResult();
            texts[index].Clear();
            numbers[index].Clear();
        }

        rows = 0;
    }

    public void Dispose() => writer.DisposeAsync().AsTask().GetAwaiter().GetResult();

    private async Task WriteNumbers<T>(ParquetRowGroupWriter group, int index, Func<double, T> convert)
        where T : struct
    {
        var values = ArrayPool<T?>.Shared.Rent(rows);
        for (var row = 0; row < rows; row++)
        {
            values[row] = double.IsNaN(numbers[index][row]) ? null : convert(numbers[index][row]);
        }

        await group.WriteAsync<T>(fields[index], values.AsMemory(0, rows));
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
