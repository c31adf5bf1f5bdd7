using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Text;
using EcoSweep.Reports.Data;

namespace EcoSweep.Reports.Figures;

/// <summary>Tells the reader what a figure's marks are, and what it has pooled or left out.</summary>
internal static class Caption
{
    public static string Of(FigureRequest request, Frame withCopies, Mapping mapping, Plot plot)
    {
        var (frame, status) = (mapping.Frame, mapping.Frame.Status);
        List<string> sentences = [plot.Explanation];
        if (request.Curve is { } curve)
        {
            sentences.Add($"The curve is {curve.Text}.");
        }

        if (request.RelativeTo is { } reference)
        {
            sentences.Add($"Each result is divided by the mean at {Spell(reference)}, other factors being equal.");
            sentences.AddRange(
                request.AlsoDiffers.Count > 0 ? [ComparisonNotes.Warning(request.AlsoDiffers, reference.Factor)] : []);
        }

        if (request.Where.Count > 0)
        {
            sentences.Add($"Only {string.Join("; ", request.Where.Select(Spell))}.");
        }

        sentences.AddRange(RemarksOnStates(request, frame));
        var source = frame.Pooling?.Runs ?? withCopies;
        var pooled = Pooled(request, source);
        var inRuns = frame.Pooling?.VaryingFactors.Except(request.Columns) ?? [];
        string[] sample = plot is not ScatterPlot && source.Variables.Any(variable => variable.IsSampled) ? ["the sample"] : [];
        if (pooled.Select(factor => factor.Name).Concat(inRuns).Concat(sample).ToList() is [_, ..] names)
        {
            sentences.Add($"Pooled over {string.Join(", ", names)}"
                + (IsPooledEvenly(request, source, pooled) ? "." : ", with other levels behind some marks than behind others."));
        }

        var finished = frame.Rows.Where(row => status.Level(row) >= 0).ToList();
        var count = finished.Sum(row => plot.CountOf(row).All);
        var undefined = finished.Count(row => double.IsNaN(plot.Measure.At(row)));
        (long Count, string What)[] kinds =
        [
            (undefined, "without a value"),
            (count - undefined - finished.Sum(row => plot.CountOf(row).Shown), "left out because the axes cannot show them"),
            (finished.Where(row => IsBeyondLimits(mapping, row)).Sum(row => plot.CountOf(row).Shown), "beyond the limits"),
            (finished.Where(frame.IsUnsettled).Sum(row => plot.CountOf(row).Shown), "from unsettled runs"),
        ];
        var notes = kinds.Where(kind => kind.Count > 0).Select(kind => $"{Numbers.Grouped(kind.Count)} {kind.What}").ToList();
        sentences.Add(Numbers.Counted(count, "result") + (notes.Count > 0 ? $" ({string.Join(", ", notes)})." : "."));
        if ((frame.Pooling?.Copies ?? withCopies.Count - frame.Count) is > 0 and var copies)
        {
            sentences.Add($"Copies of one run count once, which leaves out {Numbers.Grouped(copies)} more.");
        }

        return string.Join(" ", sentences);
    }

    /// <summary>The factors that vary among the rows behind one mark.</summary>
    public static List<Variable> Pooled(FigureRequest request, Frame frame)
    {
        var shown = frame.FactorsAmong(request.Columns);
        return [.. frame.Factors.Where(factor => factor.LevelCount > 1 && !frame.Determines(shown, factor))];
    }

    private static bool IsBeyondLimits(Mapping mapping, int row) =>
        IsBeyondLimits(mapping.X, row) || IsBeyondLimits(mapping.Y, row) || IsBeyondLimits(mapping.Colour, row);

    private static bool IsBeyondLimits(Variable? variable, int row) => variable?.Limits?.Excludes(variable.Number(row)) == true;

    private static IEnumerable<string> RemarksOnStates(FigureRequest request, Frame frame)
    {
        if (frame.View is { HasTimes: false, HasPeaks: false, IsPath: false } view && request.X is { } x && !frame[x].IsFactor)
        {
            yield return $"The states are those at the end of each {(view.HasStages ? "stage" : "run")}.";
        }

        if (frame.ReplicatesDrawn is { } replicates)
        {
            yield return $"Of so many values, only the first {Numbers.Counted(replicates, "run")} in each cell are drawn.";
        }
    }

    /// <summary>If not, a difference between two marks may come from the pooled factors.</summary>
    private static bool IsPooledEvenly(FigureRequest request, Frame frame, List<Variable> pooled)
    {
        var shown = frame.FactorsAmong(request.Columns);
        return frame.CountGroups([.. shown, .. pooled]) == (long)frame.CountGroups(shown) * frame.CountGroups(pooled);
    }

    private static string Spell(LevelChoice choice) => $"{choice.Factor} = {string.Join(", ", choice.Levels)}";
}
