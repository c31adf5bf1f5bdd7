using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Encodings;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Inspecting;

namespace EcoSweep.Reports.Inspecting;

/// <summary>
/// A run computed again from the journal's copy of its campaign, beside the result that the journal has for it.
/// </summary>
internal sealed record Replay(Campaign Campaign, PlannedRun Run, Inspection Inspection, RunResult? Recorded)
{
    private const int MostNamesCompared = 100_000;

    /// <summary>A run that a fault ended has no payload to compare.</summary>
    public bool Differs => Recorded is { Payload.Length: > 0 } && !Reproduces(Recorded);

    public string Verdict => Recorded switch
    {
        null => "The campaign has no result for this run yet. This is what it will give.",
        { Payload.Length: 0 } => $"The campaign recorded this run as failed: {Recorded.Message}",
        _ when Differs => $"The replay differs from the recorded result, whose status is {Recorded.Status.ToStatus().Name()}. "
            + "provenance.json names the release and the machine that computed it.",
        _ => "The replay gives the recorded result, bit for bit.",
    };

    /// <exception cref="BadInputException">There is no such run, or its model has changed since.</exception>
    public static Replay Of(Func<IJournalReader> openJournal, string name, IReadOnlyList<Model>? catalogue = null)
    {
        var (campaign, run, recorded) = Find(openJournal, name, catalogue);
        return new Replay(campaign, run, campaign.Replay(run).Inspect(run.Replicate, CancellationToken.None), recorded);
    }

    private static (Campaign, PlannedRun, RunResult?) Find(
        Func<IJournalReader> openJournal, string name, IReadOnlyList<Model>? catalogue)
    {
        using var journal = openJournal();
        var campaign = Campaign.FromManifest(journal.Manifest, catalogue);
        // runs.csv guards a name that a spreadsheet would take for a formula, and it may have been copied from there.
        var run = campaign.FindRun(name)
            ?? campaign.Runs().Where(run => SpreadsheetText.Guard(run.Name) == name).Cast<PlannedRun?>().FirstOrDefault()
            ?? throw new BadInputException(NotFound(campaign, name));
        return (campaign, run, journal.Records().LastOrDefault(record => record.Run == run.Id)?.Result);
    }

    private static string NotFound(Campaign campaign, string name)
    {
        var names = campaign.Runs().Take(MostNamesCompared).Select(run => run.Name).ToList();
        var meant = names.Find(known => name.Length >= 4 && known.StartsWith(name, StringComparison.Ordinal))
            ?? Spelling.NearMiss(name, names);
        return $"The campaign {Printable.Quoted(campaign.Name)} has no run {Printable.Quoted(name)}. " + (meant is null
            ? $"Runs are named in the first column of runs.csv, as in {Printable.Quoted(names[0])}."
            : $"Did you mean {Printable.Quoted(meant)}?");
    }

    private bool Reproduces(RunResult recorded)
    {
        var (outcome, scenario) = (Inspection.Outcome, Campaign.Scenario(Run.Series));
        var model = Campaign.Models.First(model => model.Name == scenario.Model.Name);
        var drawn = scenario.Model.DrawnColumns(scenario).Select(ResultColumn.Of);
        var payload = new PayloadEncoding(model.Measures, model.SpeciesColumns, [.. drawn]).Encode(outcome);
        return outcome.Status == recorded.Status.ToStatus() && outcome.Steps == recorded.Steps
            && payload.AsSpan().SequenceEqual(recorded.Payload);
    }
}
