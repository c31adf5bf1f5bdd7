using EcoSweep.Campaigns.Presentation;
using EcoSweep.Reports.Data;

namespace EcoSweep.Reports.Figures;

/// <summary>Derives the variables that a figure asks for from those that the runs gave.</summary>
internal static class Reshape
{
    // No column of a campaign can have these names.
    private const string WhichMeasure = "\0measure";
    private const string StackedValue = "\0value";

    public static Frame Relabel(Frame frame, IReadOnlyDictionary<string, string> labels) => frame with
    {
        Variables = [.. frame.Variables.Select(
            variable => variable with { Label = labels.GetValueOrDefault(variable.Name, variable.Label) })],
    };

    /// <summary>The limits stay with their variables, wherever those are then placed.</summary>
    public static Frame WithLimits(Frame frame, FigureRequest request) => request.Limits.Count == 0 ? frame : frame with
    {
        Variables =
        [
            .. from variable in frame.Variables
               let key = variable.Name == request.X ? "x" : request.Y.Contains(variable.Name) ? "y" : null
               let ofColour = variable.Name == request.Colour ? request.Limits.GetValueOrDefault("colour") : null
               select variable with { Limits = request.Limits.GetValueOrDefault(key ?? "") ?? ofColour },
        ],
    };

    /// <summary>Divides measures by their mean at the reference level, in the cell whose other factors are the same.</summary>
    public static Frame Relative(Frame frame, IEnumerable<string> measures, LevelChoice reference)
    {
        var factor = frame[reference.Factor];
        var groups = frame.Groups(frame.CrossedWith(factor));
        var referenceRows = frame.WithoutCopies(frame.Rows.Where(frame.Test(reference)), row => (groups[row], 0));
        foreach (var measure in measures.Select(name => frame[name]).ToList())
        {
            var means = referenceRows.Where(row => double.IsFinite(measure.At(row)))
                .GroupBy(row => groups[row])
                .ToDictionary(group => group.Key, group => group.Average(measure.At));
            frame = frame.With(measure with
            {
                Label = $"{measure.Label}, relative to {factor.Symbol} = {reference.Levels[0]}",
                IsWhole = false,
                IsYesOrNo = false,
                At = row => means.TryGetValue(groups[row], out var mean) && mean != 0 ? measure.At(row) / mean : double.NaN,
            });
        }

        return frame;
    }

    /// <summary>Leaves one run of each computation behind a mark. Copies that are divided by different means both stay.</summary>
    public static Frame WithoutCopies(Frame frame, FigureRequest request)
    {
        var marks = frame.Groups(frame.FactorsAmong(request.Columns));
        var y = frame[request.Y[0]];
        var rows = frame.WithoutCopies(frame.Rows, row => (marks[row], request.RelativeTo is null ? 0 : y.At(row)));
        return rows.Count == frame.Count ? frame : frame.Take(rows);
    }

    /// <summary>Puts several measures in one variable, told apart by colour or, when that is taken, by rows of panels.</summary>
    public static (Frame, FigureRequest) Stack(Frame frame, FigureRequest request)
    {
        var measures = request.Y.Select(name => frame[name]).ToList();
        var (count, label) = (measures.Count, request.Labels.GetValueOrDefault(FigureRequest.SharedAxisLabel, "Value"));
        var which = new Variable(WhichMeasure, "", row => row % count)
        {
            IsFactor = true,
            Levels = [.. measures.Select(measure => measure.Label)],
        };
        var stacked = frame.Take([.. frame.Rows.SelectMany(row => Enumerable.Repeat(row, count))])
            .With(which)
            .With(new Variable(StackedValue, label, row => measures[row % count].At(row / count))
            {
                IsYesOrNo = measures.TrueForAll(measure => measure.IsYesOrNo),
                Limits = measures[0].Limits,
                PoolAt = frame.Pooling is null ? null : row => measures[row % count].PoolAt!(row / count),
            });
        request = request.Colour is null
            ? request with { Colour = WhichMeasure }
            : request with { Facets = [WhichMeasure, .. request.Facets] };
        return (stacked, request with { Y = [StackedValue] });
    }
}
