using EcoSweep.Campaigns.Designs;
using EcoSweep.Ecology;
using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Data;

namespace EcoSweep.Reports.Figures;

/// <summary>Splits rows into panels: a grid for two factors, and wrapped lines of panels for one.</summary>
internal sealed class Facets
{
    private readonly Frame _frame;
    private readonly Variable? _across;
    private readonly Variable? _down;

    /// <summary>Free axes belong to a column or a row, so their panels are lined up to have one each.</summary>
    public Facets(Frame frame, IReadOnlyList<Variable> factors, bool isXFree = false, bool isYFree = false)
    {
        _frame = frame;
        (_down, _across) = factors switch
        {
            [var only] when isYFree && !isXFree => (only, null),
            [var only] => (null, only),
            [var first, var second] => (first, second),
            _ => ((Variable?)null, (Variable?)null),
        };
        var width = Count(_across);
        Columns = _down is not null || isXFree || width <= 4 ? width : width is 5 or 6 or 9 ? 3 : width <= 16 ? 4 : 6;
        var panels = frame.Rows.ToLookup(row => ((_down?.Level(row) ?? 0) * width) + (_across?.Level(row) ?? 0));
        Rows = [.. Enumerable.Range(0, width * Count(_down)).Select(panel => panels[panel].ToArray())];
    }

    public int Columns { get; }

    /// <summary>The rows of the frame in each panel.</summary>
    public IReadOnlyList<int[]> Rows { get; }

    /// <summary>Each panel has marks, or else says why it has none.</summary>
    public List<Panel> Panels(Plot plot) =>
    [
        .. Rows.Select((rows, index) => new Panel(rows.Any(plot.CanShow) ? [.. plot.Marks(rows)] : [])
        {
            Note = rows.Any(plot.CanShow) ? "" : WhyEmpty(rows, plot),
            Heading = index < Count(_across) ? Heading(_across, index) : "",
            SideHeading = (index + 1) % Count(_across) == 0 ? Heading(_down, index / Count(_across)) : "",
        }),
    ];

    private static int Count(Variable? factor) => Math.Max(1, factor?.LevelCount ?? 0);

    /// <summary>A model's name speaks for itself; a number, or a word like "low", needs its factor.</summary>
    private static string Heading(Variable? factor, int level) => factor switch
    {
        not { LevelCount: > 0 } => "",
        { Label: "" } or { Name: Setting.Model } => factor.Display(level),
        { LevelNumbers: null } => $"{factor.Label}: {factor.Display(level)}",
        _ => $"{factor.Symbol} = {factor.Display(level)}",
    };

    private string WhyEmpty(int[] rows, Plot plot)
    {
        var status = _frame.Status;
        return rows.Length == 0 ? "Not in the design"
            : rows.All(row => status.Level(row) < 0) ? "No results yet"
            : rows.All(row => status.Level(row) is < 0 or (int)RunStatus.Failed) ? "Every run failed"
            : rows.Any(row => double.IsFinite(plot.Measure.At(row))) ? "No value that these axes can show"
            : "Undefined in every run";
    }
}
