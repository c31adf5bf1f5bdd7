using EcoSweep.Campaigns.Results;
using EcoSweep.Campaigns.Text;
using EcoSweep.Ecology;
using EcoSweep.Reports.Pages;

namespace EcoSweep.Reports.Reporting;

/// <summary>How the runs ended, and which ones need a look.</summary>
internal static class StatusSection
{
    private const int MostListed = 50;

    public static Html Of(CampaignResults results)
    {
        var atEndTime = results.ByStatus[(int)RunStatus.EndTime];
        var forced = atEndTime == 0
            ? 0
            : results.Runs().LongCount(run => run.Status == RunStatus.EndTime && !results.IsUnsettled(run));
        var unsettled = atEndTime - forced + results.ByStatus[(int)RunStatus.StepLimit];
        var failed = results.ByStatus[(int)RunStatus.Failed];
        List<Html> parts = [Parts.StatusTiles(results.ByStatus, isEndTimeMeant: forced == atEndTime)];
        if (forced > 0)
        {
            parts.Add(Parts.Note($"{Numbers.Counted(forced, "run")} went to end_time, as every run does whose equations use t "
                + "or repeat an event. The message in runs.csv says where a measure was still changing then."));
        }

        if (unsettled > 0)
        {
            parts.Add(Parts.Warning($"{Numbers.Counted(unsettled, "run")} had not settled when the time or the steps ran out. "
                + "The figures and the summary include the state at that moment; single points show it as a cross."));
        }

        if (failed > 0)
        {
            parts.Add(Parts.Warning($"{Numbers.Counted(failed, "run")} failed, and no figure or statistic includes them. "
                + "ecosweep run with --retry-failed tries them again."));
        }

        if (unsettled + failed > 0)
        {
            var runs = results.Runs().Where(run => Parts.NeedsALook(results, run)).OrderByDescending(run => run.Status)
                .Take(MostListed);
            var table = new HtmlTable<RunRow>()
                .Text("run", run => run.Name)
                .Text("status", run => run.Status.Name())
                .Prose("cell", run => results.Design.Describe(run.Cell))
                .Number("replicate", run => Numbers.Exact(run.Replicate))
                .Prose("message", run => run.Message);
            parts.Add(Html.Of($"""
                <details><summary>{(unsettled + failed > MostListed ? $"{MostListed} of these runs" : "These runs")}</summary>
                <p><code>ecosweep inspect DIR RUN</code> replays one.</p>{table.Of(runs)}</details>
                """));
        }

        return Html.Of($"{parts}");
    }
}
