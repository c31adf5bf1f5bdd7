using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Ecology;
using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Data;

namespace EcoSweep.Reports.Figures;

/// <summary>The figures of a campaign: those that it asks for, then the usual ones for what they do not show.</summary>
internal sealed class FigureSet
{
    public FigureSet(Campaign campaign, IReadOnlyList<FigureRequest> asked, ResultFrames frames)
    {
        foreach (var request in asked)
        {
            Names.TryTake(request.Name);
        }

        var runs = frames.Runs;
        var shown = asked.SelectMany(request => request.Y.Append(request.Colour)).ToHashSet();
        var others = campaign.Measures.Select(measure => runs[measure.Name])
            .Where(measure => !shown.Contains(measure.Name) && !CountsNothing(measure))
            .ToList();
        Undefined = others.FindAll(measure => runs.Rows.All(row => double.IsNaN(measure.At(row))));
        // Where runs ended in different ways, it matters in which cells.
        if (!shown.Contains(ColumnNames.Status)
            && runs.Rows.Select(runs.Status.Level).Where(status => status >= 0).Distinct().Skip(1).Any())
        {
            others.Add(runs.Status);
        }

        var defined = others.Except(Undefined).ToList();
        var sampled = defined.FindAll(
            measure => campaign.Design.Sample is not null && measure.Levels is null or ["false", "true"]);
        var usual = defined.Except(runs.Factors.Any() ? [] : sampled)
            .Select(measure => new FigureRequest(Names.Unused(measure.Name), [measure.Name]));
        var ofStates = new UsualFigures(campaign).All.Where(request => !shown.Contains(ShownBy(request)))
            .Select(request => request.X is null ? request : Arrangement.WithFacets(request, runs))
            .Select(request => request with { Name = Names.Unused(request.Name) });
        var explained =
            asked.Select(request => request with { AlsoDiffers = LevelComparison.Of(campaign, request)?.AlsoDiffers() ?? [] });
        FigureRequest[] all = [.. explained, .. ofStates, .. usual];
        List<Chart> charts = [.. all.Select(request => FigureBuilder.Build(request, frames.For(request)))];
        if (sampled is not [])
        {
            var byParameter = new ParameterFigures(frames.FirstPoints(), Names);
            charts.AddRange(sampled.SelectMany(measure => byParameter.Of(measure.Name)));
        }

        Charts = charts;

        // A model without a density has these columns too, but no population that they could count.
        bool CountsNothing(Variable measure) =>
            (measure.Name == CommunityMeasures.Richness.Name || measure.Name == CommunityMeasures.Diversity.Name)
            && campaign.SpeciesColumns.Any(column => column is { Kind: ColumnKind.Category, Categories: [] })
            && runs.Rows.All(row => measure.At(row) is 0 or double.NaN);

        string? ShownBy(FigureRequest request) =>
            campaign.Drawable.Any(each => FigureRequest.OfStates(each.Name) == request.Y[0]) ? request.Y[0] : request.Colour;
    }

    public FigureNames Names { get; } = new();

    public IReadOnlyList<Chart> Charts { get; }

    /// <summary>The measures without a figure, because no run has a value for them.</summary>
    public IReadOnlyList<Variable> Undefined { get; }
}
