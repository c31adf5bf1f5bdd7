using System.Globalization;
using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;

namespace EcoSweep.Benchmarks;

/// <summary>The median time over the number of terms, which shows how far a kernel is from the bare exp or erfc.</summary>
internal sealed class PerTermColumn : IColumn
{
    public string Id => nameof(PerTermColumn);

    public string ColumnName => "ns/term";

    public string Legend => "Per function value, per term of the plain sums over j and k ≤ j, or per multiply-add of an LU";

    public bool AlwaysShow => true;

    public ColumnCategory Category => ColumnCategory.Custom;

    public int PriorityInCategory => 0;

    public bool IsNumeric => true;

    public UnitType UnitType => UnitType.Dimensionless;

    public bool IsAvailable(Summary summary) => true;

    public bool IsDefault(Summary summary, BenchmarkCase benchmarkCase) => false;

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase, SummaryStyle style) => GetValue(summary, benchmarkCase);

    public string GetValue(Summary summary, BenchmarkCase benchmarkCase) =>
        (summary[benchmarkCase]?.ResultStatistics?.Median / Terms(benchmarkCase))?.ToString("G3", CultureInfo.InvariantCulture)
        ?? "";

    private static double Terms(BenchmarkCase benchmark) =>
        (benchmark.Parameters["Species"], benchmark.Parameters["Size"]) switch
        {
            (int species, _) when benchmark.Parameters["Name"] is "evoHOI" or "hierHOI" => Math.Pow(species, 2)
                * (1 + ((species + 1) / 2.0)),
            (int species, _) => Math.Pow(species, 2),
            (_, int size) => Math.Pow(size, 3) / 3,
            _ => FunctionBenchmarks.Count,
        };
}
