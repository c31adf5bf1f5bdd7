namespace EcoSweep.Reports.Tables;

/// <summary>How tables are written. An earlier way serves only to recognise the files that it gave.</summary>
internal enum TableRules
{
    Current,

    /// <summary>Release 0.1.0 counts every copy of a run in summary.csv, and writes the text NA without quotes.</summary>
    FirstRelease,
}
