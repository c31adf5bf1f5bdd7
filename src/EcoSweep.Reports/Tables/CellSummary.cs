using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Results;
using EcoSweep.Ecology;
using EcoSweep.Reports.Statistics;
using MathNet.Numerics.Statistics;

namespace EcoSweep.Reports.Tables;

/// <summary>The numbers in a row of summary.csv. Failed runs and copies are counted, and enter no statistic.</summary>
internal sealed class CellSummary(CampaignResults results, bool countsCopies = false)
{
    private static readonly RunStatus[] Statuses = Enum.GetValues<RunStatus>();

    private readonly IReadOnlyList<ResultColumn> _measures = results.Campaign.Measures;
    private readonly List<double>[] _samples = [.. results.Campaign.Measures.Select(_ => new List<double>())];
    private readonly List<double> _row = [];
    private readonly HashSet<ulong> _computations = [];

    public static IEnumerable<string> Counts(Campaign campaign) =>
    [
        ColumnNames.Runs,
        .. Statuses.Select(ColumnNames.CountOf),
        ColumnNames.Pending,
        .. campaign.Design.HasChecks ? ColumnNames.CheckCounts : [],
    ];

    public static IEnumerable<TableColumn> Columns(Campaign campaign) =>
    [
        .. Counts(campaign).Select(name => new TableColumn(name, FieldType.Whole)),
        .. campaign.Measures.SelectMany(measure => ColumnNames.Summarising(measure).Select((name, index) =>
            new TableColumn(name, index == 0 || measure.Kind == ColumnKind.Category ? FieldType.Whole : FieldType.Number))),
        .. campaign.Measures.SelectMany(measure => ShareColumns(campaign, measure))
        .Select(name => new TableColumn(name, FieldType.Number)),
    ];

    /// <summary>
    /// Of a yes-or-no measure: its share, and the two ends of that one's interval. They yield to any other column.
    /// </summary>
    public static string[] ShareColumns(Campaign campaign, ResultColumn measure)
    {
        if (!measure.IsYesOrNo)
        {
            return [];
        }

        var taken = ColumnNames.Reserved(campaign.Measures, hasChecks: true)
            .Concat(campaign.Design.Factors.Select(factor => factor.Name));
        return Array.ConvertAll(
            ["share", "share_lower", "share_upper"], suffix => StageColumns.Unused($"{measure.Name}_{suffix}", taken));
    }

    /// <summary>Whether any cell has copies among its finished runs.</summary>
    public static bool HasCopies(CampaignResults results) => Enumerable.Range(0, results.Design.CellCount)
        .Any(cell =>
            results.Design.RunsIn(cell) > 1 && results.Runs(cell).CountBy(results.ComputationOf).Any(runs => runs.Value > 1));

    /// <summary>In the order of <see cref="Columns"/>; valid until the next call.</summary>
    public List<double> Of(int cell)
    {
        var planned = results.Design.RunsIn(cell);
        var counts = Collect(cell, planned);
        _row.Clear();
        _row.Add(planned);
        _row.AddRange(counts);
        _row.Add(planned - counts.Sum());
        if (results.Design.HasChecks)
        {
            AddCheckCounts(cell);
        }

        for (var index = 0; index < _samples.Length; index++)
        {
            _row.Add(_samples[index].Count);
            if (_measures[index].Kind == ColumnKind.Category)
            {
                AddCounts(_samples[index], _measures[index].Categories.Count);
            }
            else
            {
                AddStatistics(_samples[index]);
            }
        }

        for (var index = 0; index < _samples.Length; index++)
        {
            AddShare(_measures[index], _samples[index]);
        }

        return _row;
    }

    /// <summary>Where runs have averaged the measure over time, it is no count of them. One run has no interval.</summary>
    private void AddShare(ResultColumn measure, List<double> sample)
    {
        if (measure.IsYesOrNo)
        {
            var (share, lower, upper) = Share.Of(sample) ?? new(double.NaN, double.NaN, double.NaN);
            _row.AddRange(sample.Count > 1 ? [share, lower, upper] : [share, double.NaN, double.NaN]);
        }
    }

    private double[] Collect(int cell, int planned)
    {
        foreach (var sample in _samples)
        {
            sample.Clear();
            sample.EnsureCapacity((int)Math.Min(planned, results.Done));
        }

        _computations.Clear();
        var mayHaveCopies = planned > 1 && !countsCopies;
        var counts = new double[Statuses.Length];
        foreach (var run in results.Runs(cell))
        {
            counts[(int)run.Status]++;
            var enters = run.Status != RunStatus.Failed && (!mayHaveCopies || _computations.Add(results.ComputationOf(run)));
            for (var index = 0; index < _samples.Length && enters; index++)
            {
                if (!double.IsNaN(run.Measures[index]))
                {
                    _samples[index].Add(run.Measures[index]);
                }
            }
        }

        return counts;
    }

    private void AddCheckCounts(int cell)
    {
        var agreements = results.Runs(cell).Select(results.Confirm).OfType<Agreement>().ToList();
        var confirmed = agreements.Count(agreement => agreement == Agreement.Confirmed);
        _row.AddRange([confirmed, agreements.Count - confirmed]);
    }

    private void AddCounts(List<double> sample, int categories)
    {
        var first = _row.Count;
        _row.AddRange(new double[categories]);
        foreach (var category in sample)
        {
            _row[first + (int)category]++;
        }
    }

    private void AddStatistics(List<double> sample)
    {
        if (sample.Count <= 1)
        {
            var only = sample is [var value] ? value : double.NaN;
            _row.AddRange([only, double.NaN, only, only, only]);
            return;
        }

        double[] sorted = [.. sample];
        Array.Sort(sorted);

        // A plain sum is exact for counts, where a running mean would turn 6.3 into 6.299999999999999.
        var isConstant = sorted[0] == sorted[^1];
        _row.Add(isConstant ? sorted[0] : sorted.Sum() / sorted.Length);
        _row.Add(isConstant ? 0 : ArrayStatistics.StandardDeviation(sorted));
        _row.AddRange([sorted.Quantile(0.5), sorted.Quantile(0.25), sorted.Quantile(0.75)]);
    }
}
