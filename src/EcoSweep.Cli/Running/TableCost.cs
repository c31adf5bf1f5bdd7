using System.Diagnostics;
using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Results;
using EcoSweep.Contracts;
using EcoSweep.Journal;
using EcoSweep.Reports.Exporting;

namespace EcoSweep.Cli.Running;

/// <summary>How long this machine takes to write a campaign's tables.</summary>
/// <param name="Fixed">For the design alone.</param>
/// <param name="SecondsPerByte">For each byte of results in the journal.</param>
internal sealed record TableCost(TimeSpan Fixed, double SecondsPerByte)
{
    public const int SampleBytes = 2 << 20;

    /// <summary>Tables from less than this take about a second at most.</summary>
    private const int SmallBytes = 8 << 20;

    /// <summary>A cell's row in the summary costs about as much as so many bytes of results.</summary>
    private const int BytesPerCell = 64;

    private const int BytesPerRecord = 32;

    /// <summary>In a large design, the sample's time can be lost in the noise of the design's own, and come out as 0.</summary>
    private const double LeastSecondsPerByte = 1e-8;

    public static TableCost None { get; } = new(TimeSpan.Zero, 0);

    public static bool IsLarge(Campaign campaign, long resultBytes) =>
        resultBytes + campaign.Design.RunCount + ((long)campaign.Design.CellCount * BytesPerCell) > SmallBytes;

    /// <summary>Writes the tables of the journal's latest results as a trial, in the temporary folder.</summary>
    public static TableCost Measure(Campaign campaign, JournalReader? journal)
    {
        List<RunRecord> sample = [];
        var bytes = 0L;
        foreach (var record in (journal?.RecentRecords() ?? []).TakeWhile(_ => bytes < SampleBytes))
        {
            sample.Add(record);
            bytes += BytesPerRecord + record.Result.Payload.Length;
        }

        // The first trial has the code compiled.
        Time(campaign, sample);
        var withoutResults = Time(campaign, []);
        var ofResults = Time(campaign, sample) - withoutResults;
        return new TableCost(withoutResults, bytes == 0 ? 0 : Math.Max(LeastSecondsPerByte, ofResults.TotalSeconds / bytes));
    }

    public TimeSpan OfResults(double bytes) => TimeSpan.FromSeconds(bytes * SecondsPerByte);

    private static TimeSpan Time(Campaign campaign, List<RunRecord> records)
    {
        var clock = Stopwatch.StartNew();
        using var results = new CampaignResults(campaign, records, []);
        TableExport.CsvHashes(results);
        return clock.Elapsed;
    }
}
