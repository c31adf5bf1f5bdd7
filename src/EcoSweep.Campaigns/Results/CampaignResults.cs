using System.Collections;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Encodings;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Results;

/// <summary>A journal's results for the design that it last ran, in design order. They can be gone through many times.</summary>
internal sealed class CampaignResults : IDisposable
{
    private const int MostRunsExpected = 1 << 20;

    private readonly RecordStore _records;
    private readonly PayloadEncoding _encoding;
    private BitArray? _repeats;

    public CampaignResults(Campaign campaign, IEnumerable<RunRecord> journal, IReadOnlyList<Execution> executions)
    {
        (Campaign, Executions) = (campaign, executions);
        _encoding = new PayloadEncoding(campaign.Measures, campaign.SpeciesColumns, campaign.Drawn);
        _records = new RecordStore(journal, (int)Math.Min(Design.RunCount, MostRunsExpected));
        ByStatus = campaign.CountByStatus(_records.StatusOf);
        Done = ByStatus.Sum();
        Checks = campaign.CountChecks(run => _records.StatusOf(run) is not null);
    }

    public Campaign Campaign { get; }

    public Design Design => Campaign.Design;

    public IReadOnlyList<Execution> Executions { get; }

    /// <summary>Whether release 0.1.0 ran it last. Its tables are then given as that release gave them.</summary>
    public bool IsOfFirstRelease => Executions is [.., { Version: Release.First }];

    /// <summary>Indexed by <see cref="RunStatus"/>.</summary>
    public IReadOnlyList<long> ByStatus { get; }

    public long Done { get; }

    public CheckCount Checks { get; }

    public bool IsPartial => Done < Design.RunCount || Checks.Done < Checks.Total;

    /// <summary>"3 of 10 runs", and the same for the checks if there are any.</summary>
    public string Extent => $"{Numbers.Grouped(Done)} of {Numbers.Counted(Design.RunCount, "run")}"
        + (Checks.Total > 0 ? $" and {Numbers.Grouped(Checks.Done)} of {Numbers.Counted(Checks.Total, "check")}" : "");

    /// <summary>Reads the whole journal, which may then be closed.</summary>
    public static CampaignResults Read(IJournalReader journal) =>
        new(Campaign.FromManifest(journal.Manifest), journal.Records(), journal.Executions);

    /// <summary>The finished runs.</summary>
    public IEnumerable<RunRow> Runs() => Campaign.Runs().Select(Find).OfType<RunRow>();

    /// <summary>The finished runs of one cell.</summary>
    public IEnumerable<RunRow> Runs(int cell) =>
        Design.Layout.SeriesIn(cell).SelectMany(Campaign.RunsOf).Select(Find).OfType<RunRow>();

    /// <summary>Whether an earlier run has its name. Cells that turned out the same share their runs, and so their names.</summary>
    public bool RepeatsName(PlannedRun run) => run.GivenName is null && (_repeats ??= FindRepeats())[run.Series];

    public RunRow? Find(PlannedRun run) => _records.Find(run.Id) is { } record ? new RunRow(run, record, _encoding) : null;

    /// <summary>Null if the run has no check, or none yet.</summary>
    public RunRow? CheckOf(RunRow row) => Campaign.CheckOf(row.Run) is { } id ? Find(row.Run with { Id = id }) : null;

    /// <summary>
    /// Whether the time or the steps ran out before a run had settled. A forced one is meant to reach its end time.
    /// </summary>
    public bool IsUnsettled(RunRow row) =>
        row.Status == RunStatus.StepLimit
        || (row.Status == RunStatus.EndTime && !Campaign.IsForced(row.Run.Series))
        || HidesStepLimit(row);

    /// <summary>Whether a stage has used up its steps, though the run's own status does not say so. Its message does.</summary>
    public bool HidesStepLimit(RunRow row) => Campaign.Stages.All.Count > 0 && row.Message != ""
        && row.Status is not (RunStatus.StepLimit or RunStatus.Failed)
        && Array.Exists(row.Course.Stages, stage => stage.Status == RunStatus.StepLimit);

    public ulong ComputationOf(RunRow row) => Campaign.ComputationOf(row.Run.Series, row.Replicate);

    public Agreement? Confirm(RunRow row) =>
        CheckOf(row) is { } check ? RunComparison.Compare(row, check, Campaign) : null;

    public void Dispose() => _records.Dispose();

    private BitArray FindRepeats()
    {
        // Two series have the same replicates or none in common, so their first runs tell.
        var found = new BitArray(Design.SeriesCount);
        HashSet<RunId> seen = new((int)Math.Min(Design.SeriesCount, Done));
        for (var series = 0; series < found.Length; series++)
        {
            var work = Campaign.Series(series);
            var isBegun = !IsPartial || Campaign.RunsOf(series).Any(run => _records.StatusOf(run.Id) is not null);
            found[series] = isBegun && !seen.Add(work.Run(work.FirstReplicate));
        }

        return found;
    }
}
