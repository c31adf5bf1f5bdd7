using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Presentation;

/// <summary>
/// The figures of states and peaks that suit a campaign's experiment, for a report to draw without being asked.
/// </summary>
internal sealed class UsualFigures(Campaign campaign)
{
    private const int MostOfAKind = 4;

    /// <summary>Fewer make a polygon of an orbit.</summary>
    private const int LeastTimesForOrbit = 50;

    private readonly IReadOnlyList<StageDescription> _stages = campaign.Stages.All;
    private readonly List<StateVariable> _variables = [.. campaign.States.DistinctBy(variable => variable.Name)];
    private readonly int _timeCount = StateFactors.RecordedTimes(campaign.Design).Length;

    /// <summary>Each has a wish for its name, and no place yet for the design's factors.</summary>
    public IEnumerable<FigureRequest> All =>
        new[] { Bifurcations(), Loops(), AlongMembers(), PhasePlane(), MeasuresOverTime(), new SpaceFigures(campaign).All }
            .SelectMany(figures => figures.Take(MostOfAKind));

    private string StageColumn => FigureRequest.OfStates(campaign.Stages.Stage);

    private static FigureRequest Of(StateVariable y, string suffix, string? x) =>
        new($"{y.Name}{suffix}", [FigureRequest.OfStates(y.Name)]) { X = x is null ? null : FigureRequest.OfStates(x) };

    /// <summary>The state without a rate that the stages in turn step through, if a run records it.</summary>
    private string? Treatment => _stages.Where(stage => stage.IsInTurn).SelectMany(stage => stage.Treatments)
        .FirstOrDefault(name => _variables.Exists(variable => variable.Name == name));

    private IEnumerable<FigureRequest> Bifurcations() => campaign.Peaks.DistinctBy(peaks => peaks.Name).Select(peaks =>
        Of(peaks, "", Treatment) with { Kind = FigureKind.Points, Colour = Treatment is null ? null : StageColumn });

    private IEnumerable<FigureRequest> Loops() =>
        from variable in Treatment is null ? [] : _variables
        where !_stages.Any(stage => stage.Treatments.Contains(variable.Name))
        where !variable.IsMeasure || campaign.Courses.Any(course => course.Name == variable.Name)
        select Of(variable, $"-against-{Treatment}", Treatment) with { Colour = StageColumn };

    private IEnumerable<FigureRequest> AlongMembers() =>
        from measure in _variables
        where measure is { IsMeasure: true, Sets: [var set] } && _stages.Any(stage => stage.Sets.Contains(set))
        let isInTurn = _stages.Any(stage => stage.IsInTurn && stage.Sets.Contains(measure.Sets[0]))
        select Of(measure, "", measure.Sets[0]) with { Kind = isInTurn ? FigureKind.Line : FigureKind.Points };

    private IEnumerable<FigureRequest> PhasePlane() =>
        _stages is []
        && _timeCount >= LeastTimesForOrbit
        && _variables.FindAll(each => !each.IsMeasure) is [{ Sets: [] } x, { Sets: [] } y]
            ? [Of(y, $"-against-{x.Name}", x.Name) with { Title = "Phase plane" }]
            : [];

    private IEnumerable<FigureRequest> MeasuresOverTime() =>
        from measure in _timeCount > 2 ? _variables : []
        where campaign.Courses.Any(course => course.Name == measure.Name)
        select Of(measure, "-over-time", Columns.ColumnNames.Time) with
        {
            Kind = FigureKind.Line,
            Facets = _stages is [] ? [] : [StageColumn],
            IsXFree = _stages is not [],
        };
}
