using EcoSweep.Campaigns.Presentation;
using EcoSweep.Reports.Charts;
using EcoSweep.Reports.Data;

namespace EcoSweep.Reports.Figures;

/// <summary>The usual figures of a sampled design: a measure against each parameter, side by side.</summary>
internal sealed class ParameterFigures(Frame runs, FigureNames names)
{
    private const int MostColumns = 4, MostRows = 6;

    /// <summary>Rows of panels and then the colour, for the first factors that have few enough levels.</summary>
    private readonly List<Variable> _factors =
        [.. runs.Factors.Where(factor => factor.LevelCount is > 1 and <= MostRows).Take(2)];

    public IEnumerable<Chart> Of(string name)
    {
        var measure = runs[name];
        var frame = runs.With(measure with { Levels = null, IsYesOrNo = measure.IsYesOrNo || measure.Levels is not null });
        var parameters = runs.Variables.Where(variable => variable.IsSampled).ToList();
        var figures = Math.Ceiling(parameters.Count / (double)MostColumns);
        foreach (var beside in parameters.Chunk((int)Math.Ceiling(parameters.Count / figures)))
        {
            var request = new FigureRequest(names.Unused($"{measure.Name}-by-parameter"), [measure.Name])
            {
                Colour = _factors.LastOrDefault()?.Name,
                Facets = [.. _factors.SkipLast(1).Select(factor => factor.Name)],
                IsYFree = true,
            };
            yield return SideBySide(Array.ConvertAll(beside, x => FigureBuilder.Build(request with { X = x.Name }, frame)));
        }
    }

    /// <summary>Each chart is one column of panels, which keeps its own x.</summary>
    private static Chart SideBySide(Chart[] columns) => columns[0] with
    {
        X = new Axis("") { IsFree = true },
        Y = columns[0].Y with { IsFree = false },
        Columns = columns.Length,
        Panels =
        [
            .. from row in Enumerable.Range(0, columns[0].Panels.Count)
               from column in columns.Index()
               let panel = column.Item.Panels[row]
               select panel with
               {
                   OwnX = column.Item.X,
                   Heading = row == 0 ? column.Item.X.Label : "",
                   SideHeading = column.Index == columns.Length - 1 ? panel.SideHeading : "",
               },
        ],
    };
}
