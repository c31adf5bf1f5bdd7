using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Reports.Data;
using EcoSweep.Reports.Statistics;

namespace EcoSweep.Reports.Contrasts;

/// <summary>One measure's paired difference between two levels, in every cell that has both.</summary>
/// <param name="Request">What was asked for.</param>
/// <param name="Measure">What is subtracted.</param>
/// <param name="Cells">A row for each such cell, with the factors that tell them apart.</param>
/// <param name="Differences">One for each row.</param>
internal sealed record Contrast(
    ContrastRequest Request, Variable Measure, Frame Cells, IReadOnlyList<PairedDifference> Differences)
{
    /// <summary>The family of tests is this contrast's cells.</summary>
    public double[] HolmP { get; } = Holm.Adjust([.. Differences.Select(difference => difference.P)]);

    public static IEnumerable<Contrast> Of(ContrastRequest request, Frame runs)
    {
        var frame = runs.Where([.. request.Where, new LevelChoice(request.Factor, [request.Level, request.Minus])]);
        var others = frame.CrossedWith(frame[request.Factor]);
        var (groups, replicate) = (frame.Groups(others), frame[ColumnNames.Replicate]);
        var isFirst = frame.Test(new LevelChoice(request.Factor, [request.Level]));
        var cells = frame.Rows.GroupBy(row => groups[row]).Where(cell => cell.Any(isFirst) && !cell.All(isFirst)).ToList();
        var status = new Variable(ColumnNames.Status, "", _ => 0);
        var places = (frame with { Variables = [.. others, status] }).Take([.. cells.Select(cell => cell.First())]);
        return request.Measures.Select(name => frame[name]).Select(measure =>
            new Contrast(request, measure, places, [.. cells.Select(cell => PairedDifference.Of(Subtract(cell, measure)))]));

        // A runs table can give one replicate's number to several runs of a cell. Their mean is then one side of the pair.
        double[] Subtract(IEnumerable<int> cell, Variable measure) =>
        [
            .. cell.Where(row => double.IsFinite(measure.At(row)))
                .GroupBy(replicate.Level)
                .Where(pair => pair.Any(isFirst) && !pair.All(isFirst))
                .Select(pair => pair.Where(isFirst).Average(measure.At) - pair.Where(row => !isFirst(row)).Average(measure.At)),
        ];
    }

    /// <summary>Such as "model: b - a".</summary>
    public string Name => $"{Request.Factor}: {Request.Level} - {Request.Minus}";

    public string Title => $"{Measure.Label}: {Request.Factor} = {Request.Level} minus {Request.Minus}";
}
