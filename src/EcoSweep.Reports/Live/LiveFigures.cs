using System.Diagnostics;
using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Results;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;
using EcoSweep.Reports.Data;
using EcoSweep.Reports.Figures;
using EcoSweep.Reports.Pages;

namespace EcoSweep.Reports.Live;

/// <summary>The figures of the results so far. They are drawn only while somebody looks, and seldom if that is slow.</summary>
internal sealed class LiveFigures(Campaign campaign, Func<IJournalReader> openJournal)
{
    public const int MostRuns = 500_000;

    /// <summary>Resting this many times as long as drawing took leaves the workers nine tenths of a core.</summary>
    private const int Rest = 9;

    private readonly Lock _drawing = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private Html _figures = Parts.Note("No run has finished yet.");
    private long _drawnRuns;
    private TimeSpan _restsUntil;

    public Html For(long done)
    {
        if (Math.Max(done, campaign.Design.CellCount) > MostRuns)
        {
            return Parts.Note($"Past {Numbers.Grouped(MostRuns)} runs or cells, drawing would slow the campaign. "
                + "ecosweep report draws them at any time.");
        }

        lock (_drawing)
        {
            var started = _clock.Elapsed;
            if (done != _drawnRuns && done > 0 && started >= _restsUntil)
            {
                Draw();
                _restsUntil = started + ((_clock.Elapsed - started) * (1 + Rest));
            }

            return _figures;
        }
    }

    private void Draw()
    {
        using var results = Read();
        var charts = new FigureSet(campaign, Requests.Of(campaign).Figures, new ResultFrames(results)).Charts;
        _figures = Html.Of($"""
            {Parts.Note($"From {Numbers.Counted(results.Done, "run")}.")}
            {charts.Select(chart => Parts.Figure(chart, chart.ToSvg(), links: Html.Empty))}
            """);
        _drawnRuns = results.Done;
    }

    private CampaignResults Read()
    {
        using var journal = openJournal();
        return new CampaignResults(campaign, journal.Records(), journal.Executions);
    }
}
