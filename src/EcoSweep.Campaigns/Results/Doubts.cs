using EcoSweep.Campaigns.Text;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Results;

/// <summary>A cell in which some runs are not confirmed by their checks.</summary>
internal sealed record DoubtfulCell(string Name, int Checked, int OtherStatus, int OtherSurvivors, int OtherValues)
{
    public int Count => OtherStatus + OtherSurvivors + OtherValues;

    /// <summary>"2 with another status, 1 with other values"</summary>
    public string Reasons => string.Join(", ", Kinds.Where(kind => kind.Runs > 0).Select(Spell));

    private (int Runs, string Text)[] Kinds =>
        [(OtherStatus, "another status"), (OtherSurvivors, "other survivors"), (OtherValues, "other values")];

    private static string Spell((int Runs, string Text) kind) => $"{Numbers.Grouped(kind.Runs)} with {kind.Text}";
}

/// <summary>What a campaign's checks have found, in the words of the closing summary and the report.</summary>
internal sealed class Doubts
{
    private readonly List<DoubtfulCell> _cells = [];
    private long _checked;
    private long _unconfirmed;
    private bool _hasStepLimit;

    public Doubts(CampaignResults results)
    {
        for (var cell = 0; results.Checks.Done > 0 && cell < results.Design.CellCount; cell++)
        {
            Add(results, cell);
        }

        Cells = [.. _cells.OrderByDescending(cell => (double)cell.Count / cell.Checked)];
    }

    /// <summary>Those with the largest share in doubt come first.</summary>
    public IReadOnlyList<DoubtfulCell> Cells { get; }

    public string Headline => _checked == 0
        ? "No run has been checked at a tighter tolerance."
        : $"Checked at a hundredth of the tolerance: {Numbers.Grouped(_checked - _unconfirmed)} of "
            + $"{Numbers.Counted(_checked, "run")} confirmed"
            + (_unconfirmed == 0 ? "." : $", {Numbers.Grouped(_unconfirmed)} in doubt.");

    public string Advice => "These runs have confirmed = FALSE in runs.csv. Try a hundredth of rtol in their cells, with an "
        + "[[override]]. The checks then become the results, and are checked in turn."
        + (_hasStepLimit ? " Some ran out of steps: raise max_steps, unless their message says that they are irregular." : "");

    private void Add(CampaignResults results, int cell)
    {
        var counts = new int[(int)Agreement.OtherValues + 1];
        foreach (var run in results.Runs(cell))
        {
            if (results.Confirm(run) is { } agreement)
            {
                counts[(int)agreement]++;
                _hasStepLimit |= agreement != Agreement.Confirmed
                    && (run.Status == RunStatus.StepLimit || results.CheckOf(run)!.Status == RunStatus.StepLimit);
            }
        }

        var unconfirmed = counts.Sum() - counts[(int)Agreement.Confirmed];
        _checked += counts.Sum();
        _unconfirmed += unconfirmed;
        if (unconfirmed > 0)
        {
            _cells.Add(new(
                results.Design.Describe(cell) is { Length: > 0 } name ? name : "the only cell",
                counts.Sum(),
                counts[(int)Agreement.OtherStatus],
                counts[(int)Agreement.OtherSurvivors],
                counts[(int)Agreement.OtherValues]));
        }
    }
}
