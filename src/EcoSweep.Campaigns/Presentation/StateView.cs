namespace EcoSweep.Campaigns.Presentation;

/// <summary>Which of a run's states a figure shows. With none of these, it has those at the end of the main line.</summary>
/// <param name="HasTimes">Those at the recorded times, in place of the end.</param>
/// <param name="HasStages">Those of every stage.</param>
/// <param name="HasPeaks">The peaks, each beside the states at the end.</param>
/// <param name="IsPath">Whether one state is drawn against another, and joined in the order of the run.</param>
internal sealed record StateView(bool HasTimes, bool HasStages, bool HasPeaks, bool IsPath)
{
    public static StateView Of(Campaign campaign, FigureRequest request)
    {
        var named = request.Named.ToHashSet();
        var stages = campaign.Stages.All;
        var hasPeaks = campaign.Peaks.Any(peaks => named.Contains(FigureRequest.OfStates(peaks.Name)));
        var isAlongTreatment = stages.SelectMany(stage => stage.Treatments).Select(FigureRequest.OfStates).Contains(request.X);
        var isPlane = !hasPeaks
            && request.Kind is null or FigureKind.Line
            && request.Y.Append(request.X).All(IsVariable)
            && (request.Colour is null || IsFactor(request.Colour));
        var hasTimes = named.Contains(StateFactors.Time)
            || (isPlane && !isAlongTreatment && StateFactors.RecordedTimes(campaign.Design).Length > 1);
        var isPath = isPlane && (hasTimes || stages.Any(stage => stage.IsInTurn));
        var namesStages = campaign.Stages.Names.Select(FigureRequest.OfStates).Any(named.Contains);
        return new(hasTimes, stages.Count > 0 && (namesStages || hasTimes || isPath || isAlongTreatment), hasPeaks, isPath);

        bool IsVariable(string? column) => campaign.Drawable.Any(variable => FigureRequest.OfStates(variable.Name) == column);

        bool IsFactor(string column) => AvailableColumns.Of(campaign).GetValueOrDefault(column) is { IsFactor: true };
    }
}
