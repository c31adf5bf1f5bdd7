using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Data;

namespace EcoSweep.Reports.Figures;

/// <summary>
/// One side of a map, or the x of stacked shares. A level that the design has keeps its room where it did not run, so that no
/// neighbour's colour covers it.
/// </summary>
internal sealed class TileAxis
{
    private readonly Variable _factor;
    private readonly double[] _centres;

    /// <param name="frame">The figure's rows.</param>
    /// <param name="factor">What the tiles stand for.</param>
    /// <param name="axis">How it is drawn.</param>
    /// <param name="rows">Those that the tiles must reach over.</param>
    public TileAxis(Frame frame, Variable factor, Axis axis, IEnumerable<int> rows)
    {
        _factor = factor;
        if (!factor.IsRange)
        {
            _centres = [.. Enumerable.Range(0, factor.LevelCount).Select(level => (double)level)];
            Edges = _centres.Length == 0 ? [] : TilesMark.Edges(_centres);
            return;
        }

        double[] numbers = [.. (factor.DesignNumbers ?? factor.LevelNumbers!).Where(axis.CanShow)];
        var all = frame.IsListed && !axis.IsLog ? WithMissingSteps(numbers) : numbers;
        var present = rows.Select(factor.Number).Where(axis.CanShow).Distinct().ToList();
        var first = present.Count == 0 ? 0 : Array.BinarySearch(all, present.Min());
        var end = present.Count == 0 ? 0 : Array.BinarySearch(all, present.Max()) + 1;
        _centres = all[first..end];
        Edges = present.Count == 0 ? [] : TilesMark.Edges(all, axis.IsLog)[first..(end + 1)];
    }

    public int Count => _centres.Length;

    /// <summary>One more than there are tiles.</summary>
    public double[] Edges { get; }

    /// <summary>Below 0 for a level that the axis cannot show.</summary>
    public int TileOf(int level) => _factor.IsRange ? Array.BinarySearch(_centres, _factor.LevelNumbers![level]) : level;

    /// <summary>
    /// A runs table does not say which cells it leaves out. Where it mostly keeps one step, the gaps show them.
    /// </summary>
    private static double[] WithMissingSteps(double[] numbers)
    {
        double[] gaps = [.. numbers.Zip(numbers.Skip(1), (one, next) => next - one)];
        var step = gaps.DefaultIfEmpty().Min();
        double[] multiples = [.. gaps.Select(gap => gap / step)];
        var isGrid = multiples.All(multiple => Math.Abs(multiple - Math.Round(multiple)) < 1e-6)
            && 2 * multiples.Count(multiple => multiple < 1.5) > multiples.Length
            && multiples.Sum() <= 10 * numbers.Length;
        return !isGrid ? numbers :
        [
            .. multiples.SelectMany(
                (multiple, at) => Enumerable.Range(0, (int)Math.Round(multiple)).Select(part => numbers[at] + (part * step))),
            numbers[^1],
        ];
    }
}
