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
        var ranges = request.Kind == FigureKind.Box
            ? []
            : free.Where(factor => factor.IsRange).OrderByDescending(factor => factor.LevelCount).ToList();
        if (request is { Colour: null, Curve: null, Kind: null } && Plane(frame, measure, free, ranges) is { } plane)
        {
            free.RemoveAll(plane.Contains);
            return WithFacets(request with { X = plane[0].Name, Y = [plane[1].Name], Colour = measure.Name }, free);
        }

        var x = ranges.FirstOrDefault() ?? free.LastOrDefault(factor => factor.LevelCount <= MostCategories);
        free.RemoveAll(factor => factor == x || (frame.IsListed && x is not null && frame.Determines([x], factor)));
        request = request with { X = x?.Name };
        if (request.Colour is null && measure.Levels is null)
        {
            // Lines are best compared in one panel. Boxes get a panel each, while there are panels to give.
            var wantsColour = ranges.Count > 0 || free.Count > (request.Facets.Count > 0 ? 0 : 2);
            var colour = wantsColour ? free.LastOrDefault(factor => factor.LevelCount <= MostColours) : null;
            free.Remove(colour!);
            var repeatedX = ranges.Count == 0 && x?.LevelCount <= MostColours ? x : null;
            request = request with { Colour = (colour ?? repeatedX)?.Name };
        }

        return WithFacets(request, free);
    }

    /// <summary>The x and y of a map, where one suits.</summary>
    private static List<Variable>? Plane(
        Frame frame, Variable measure, List<Variable> free, List<Variable> ranges) => ranges switch
        {
            // A few listed values across a fine range read better as lines.
            [var fine, { IsGivenAsRange: false, LevelCount: <= MostColours } few, ..]
                when measure.Levels is null && fine.LevelCount >= 4 * few.LevelCount => null,
            // Two ranges that go in step are one.
            [var one, var other, ..] when MapPlot.Suits(frame, one, other) && frame.Determines([one], other) => null,
            [_, _, ..] => [.. free.Where(ranges.Take(2).Contains)],
            // With one run in each cell there are no shares to stack.
            [var range] when measure.Levels is not null && frame.Groups(frame.Factors).Max() == frame.Count - 1
                && free.LastOrDefault(factor => factor != range && factor.LevelCount <= MostCategories) is { } lanes =>
                    [range, lanes],
            _ => null,
        };

    /// <summary>The factors that are still to be placed and tell something new, in design order.</summary>
    private static List<Variable> Independent(Frame frame, List<Variable> taken)
    {
        List<Variable> factors = [.. frame.Factors.Where(factor => factor.LevelCount > 1).Except(taken)];
        if (!frame.IsListed)
        {
            return factors;
        }

        // The columns of a runs table often repeat one another, and crossing those would give mostly empty panels.
        // First goes a label that only names each cell, then a column that follows from a finer one, then any that adds nothing.
        var cells = frame.Groups(frame.Factors).DefaultIfEmpty().Max() + 1;
        Drop(factor => factor.LevelCount == cells && frame.Determines(Others(factor), factor));
        Drop(factor => Others(factor).Any(other => other is { IsRange: false, LevelCount: <= MostCategories }
            && other.LevelCount > factor.LevelCount && frame.Determines([other], factor)));
        Drop(factor => frame.Determines(Others(factor), factor));
        return factors;

        IEnumerable<Variable> Others(Variable factor) => taken.Concat(factors).Where(other => other != factor);

        // Ranges that were sampled at random give each other away, and are all the same worth an axis.
        void Drop(Func<Variable, bool> isRedundant)
        {
            foreach (var factor in Enumerable.Reverse(factors).Where(factor => !factor.IsRange).ToList().Where(isRedundant))
            {
                factors.Remove(factor);
            }
        }
    }

    private static FigureRequest WithFacets(FigureRequest request, List<Variable> free)
    {
        if (request.Facets.Count > 0)
        {
            return request;
        }

        var across = free.Find(factor => factor.LevelCount <= MostPanelsAcross);
        var down = free.Find(factor => factor != across && factor.LevelCount <= MostPanelsDown);
        Variable?[] facets = across is not null
            ? [down, across]
            : [free.Find(factor => factor.LevelCount <= MostPanelsAcross * MostPanelsAcross)];
        return request with { Facets = [.. facets.OfType<Variable>().Select(factor => factor.Name)] };
    }
}
