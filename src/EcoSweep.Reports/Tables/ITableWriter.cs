namespace EcoSweep.Reports.Tables;

internal enum FieldType
{
    Text,
    Number,
    Whole,
    Flag,
}

internal sealed record TableColumn(string Name, FieldType Type);

/// <summary>Takes a table field by field, row by row.</summary>
internal interface ITableWriter : IDisposable
{
    /// <summary>For a text column. Empty text is a missing value.</summary>
    void Write(string text);

    /// <summary>For any other column. NaN is a missing value, and a flag is 1 or 0.</summary>
    void Write(double number);

    void EndRow();

    /// <summary>Writes whatever is still held back.</summary>
    void Finish();
}
