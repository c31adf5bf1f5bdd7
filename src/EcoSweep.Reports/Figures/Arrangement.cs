using EcoSweep.Campaigns.Presentation;
using EcoSweep.Reports.Data;

namespace EcoSweep.Reports.Figures;

/// <summary>Gives the factors of a design their places in a figure: axes, colour and panels.</summary>
internal static class Arrangement
{
    private const int MostCategories = 60;
    private const int MostColours = 8;
    private const int MostPanelsAcross = 6;
    private const int MostPanelsDown = 8;

    /// <summary>Fills in a request that names no x. One that does is left as its author made it.</summary>
    public static FigureRequest Complete(FigureRequest request, Frame frame)
    {
        if (request.X is not null)
        {
            return request;
        }

        var measure = frame[request.Y[0]];
        var taken = request.Columns.Select(name => frame[name]).Where(variable => variable.IsFactor).ToList();
        var free = Independent(frame, taken);
        var ranges = request.Kind == FigureKind.Box ? [] : free.Where(factor => factor.IsRange).OrderByDescending(factor => factor.LevelCount).ToList();
        if (request is { Colour: null, Curve: null, Kind: null } && Plane(frame, measure, free, ranges) is { } plane)
        {
            free.RemoveAll(plane.Contains);
            return WithFacets(request with { X = plane[0].Name, Y = [plane[1].Name], Colour = measure.Name }, free);
        }

        var x = ranges.FirstOrDefault() ?? free.LastOrDefault(factor => factor.LevelCount <= MostCategories);
        free.Remove(x!);
        request = request with { X = x?.Name };
        if (request.Colour is null && measure.Levels is null)
        {
            // Lines are best compared in one panel. Boxes get a panel each, while there are panels to give.
            var wantsColour = ranges.Count > 0 || free.Count > (request.Facets.Count > 0 ? 0 : 2);
            var colour = wantsColour ? free.LastOrDefault(factor => factor.LevelCount <= MostColours) : null;
            free.Remove(colour!);
            request = request with { Colour = colour?.Name ?? (ranges.Count == 0 && x?.LevelCount <= MostColours ? x.Name : null) };
        }

        return WithFacets(request, free);
    }

    /// <summary>The x and y of a map, where one suits.</summary>
    private static List<Variable>? Plane(Frame frame, Variable measure, List<Variable> free, List<Variable> ranges) => ranges switch
    {
        // A few listed values across a fine range read better as lines.
        [var fine, { IsGivenAsRange: false, LevelCount: <= MostColours } few, ..]
            when measure.Levels is null && fine.LevelCount >= 4 * few.LevelCount => null,
        [_, _, ..] => [.. free.Where(ranges.Take(2).Contains)],
        // With one run in each cell there are no shares to stack.
        [var range] when measure.Levels is not null && frame.Groups(frame.Factors).Max() == frame.Count - 1
            && free.LastOrDefault(factor => factor != range && factor.LevelCount <= MostCategories) is { } other => [range, other],
        _ => null,
    };

    /// <summary>The factors that add something to those before them, in design order.</summary>
    private static List<Variable> Independent(Frame frame, List<Variable> taken)
    {
        List<Variable> kept = [];
        // A label that names every cell would hide the factors after it, so those with fewer levels are asked first.
        foreach (var factor in frame.Factors.Where(factor => factor.LevelCount > 1).OrderBy(factor => factor.LevelCount))
        {
            var isNewRange = factor.IsRange && !taken.Contains(factor) && !kept.Exists(other => other.IsRange && MapPlot.Suits(frame, other, factor) && frame.Determines([other], factor));
            if (isNewRange || !frame.Determines(taken.Concat(kept), factor))
            {
                kept.Add(factor);
            }
        }

        return [.. frame.Factors.Where(kept.Contains)];
    }

    private static FigureRequest WithFacets(FigureRequest request, List<Variable> free)
    {
        if (request.Facets.Count > 0)
        {
            return request;
        }

        var across = free.Find(factor => factor.LevelCount <= MostPanelsAcross);
        var down = free.Find(factor => factor != across && factor.LevelCount <= MostPanelsDown);
        Variable?[] facets = across is not null ? [down, across] : [free.Find(factor => factor.LevelCount <= MostPanelsAcross * MostPanelsAcross)];
        return request with { Facets = [.. facets.OfType<Variable>().Select(factor => factor.Name)] };
    }
}
