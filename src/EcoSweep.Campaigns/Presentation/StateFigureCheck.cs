using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Toml;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Models.Equations.Results;

namespace EcoSweep.Campaigns.Presentation;

/// <summary>Whether the runs keep what a figure of states would draw, and whether it draws what was probably meant.</summary>
internal sealed class StateFigureCheck(Campaign campaign, TomlTable table, FigureRequest request, StateView view)
{
    private readonly List<StateVariable> _shown = request.VariablesOf(campaign);

    public void Report(Mistakes mistakes)
    {
        if (Fault() is { } fault)
        {
            mistakes.Add(table["y"]!.Place, fault);
        }

        if (request.X == ColumnNames.Time && campaign.Models.Any(IsDrawingOwnMeasureOf))
        {
            mistakes.Note(table["x"]!.Place, "Here time is when each run ended. A measure is drawn over time if there are "
                + $"record_times, it uses no statistic or stage, and {RecordedVariables.Name} does not leave it out.");
        }
    }

    private bool IsDrawingOwnMeasureOf(ModelRecord model) =>
        model.Equations != "" && model.Measures.Select(each => each.Name).Except(Conclusion.MeasureNames).Any(request.Y.Contains);

    private string? Fault()
    {
        var peaks = _shown.FindAll(each => campaign.Peaks.Any(other => other.Name == each.Name));
        if (peaks is [var first, ..])
        {
            var isAlone = !view.HasTimes && request.Y.Count == peaks.Count && _shown.Except(peaks).All(each => each.Sets is []);
            return isAlone && peaks.TrueForAll(each => request.Y.Contains(FigureRequest.OfStates(each.Name)))
                ? null
                : $"The peaks {first.Name} are drawn as y and alone, against a factor or a state without indices.";
        }

        if (!view.HasTimes && _shown.Find(each => campaign.States.All(state => state.Name != each.Name)) is { } course)
        {
            return $"{course.Name} is kept at the recorded times alone. For the ends, name it in {RecordedVariables.Name}.";
        }

        var x = _shown.Find(each => FigureRequest.OfStates(each.Name) == request.X);
        return x is { Sets: not [] } && _shown.Find(each => each.Sets is not [] && !each.Sets.SequenceEqual(x.Sets)) is { } other
            ? $"{x.Name} and {other.Name} have different indices, so their members make no pairs. Write a measure for each axis."
            : null;
    }
}
