using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Reports.Data;

namespace EcoSweep.Reports.Figures;

/// <summary>Gives the factors of a design their places in a figure: axes, colour and panels.</summary>
internal sealed class Arrangement
{
    public const int MostCategories = 60;

    private const int MostColours = 8;
    private const int MostPanelsAcross = 6;
    private const int MostPanelsDown = 8;
    private const int MostPanelsOfOneFactor = MostPanelsAcross * MostPanelsAcross;

    private readonly FigureRequest _request;
    private readonly Frame _frame;
    private readonly Variable _measure;

    /// <summary>In design order. A factor leaves this list when it gets its place.</summary>
    private readonly List<Variable> _unplaced;

    /// <summary>The factors that could be a continuous axis, the finest first.</summary>
    private readonly List<Variable> _ranges;

    private Arrangement(FigureRequest request, Frame frame)
    {
        _request = request;
        _frame = frame;
        _measure = frame[request.Y[0]];
        _unplaced = IndependentFactors.Of(frame, frame.FactorsAmong(request.Columns));
        _ranges = request.Kind == FigureKind.Box
            ? []
            : [.. _unplaced.Where(factor => factor.IsRange).OrderByDescending(factor => factor.LevelCount)];
    }

    private bool IsMeasureNumeric => _measure.Levels is null;

    /// <summary>Fills in a request that names no x. One that does is left as its author made it.</summary>
    public static FigureRequest Complete(FigureRequest request, Frame frame) =>
        request.X is null ? new Arrangement(request, frame).PlaceAll() : request;

    /// <summary>For a request whose axes are settled. It comes before its frame, which may pool all that has no place.</summary>
    public static FigureRequest WithFacets(FigureRequest request, Frame runs)
    {
        var arrangement = new Arrangement(request with { Y = [ColumnNames.Time] }, runs);
        var colour = request.Colour is null && arrangement._unplaced is [{ LevelCount: <= MostColours } only] ? only : null;
        var facets = arrangement.ChooseFacets().Select(factor => factor.Name).Take(2 - request.Facets.Count);
        return colour is null ? request with { Facets = [.. facets, .. request.Facets] } : request with { Colour = colour.Name };
    }

    private FigureRequest PlaceAll()
    {
        var request = ChooseMapAxes() is { } axes ? PlaceAsMap(axes.X, axes.Y) : PlaceAlongX();
        return request.Facets.Count > 0 ? request : request with { Facets = [.. ChooseFacets().Select(factor => factor.Name)] };
    }

    /// <summary>Null where no map suits.</summary>
    private (Variable X, Variable Y)? ChooseMapAxes()
    {
        var mayBeMap = _request is { Colour: null, Curve: null, Kind: null };
        if (!mayBeMap || _ranges.Count == 0)
        {
            return null;
        }

        if (_ranges.Count == 1)
        {
            return ChooseLanes(_ranges[0]) is { } lanes ? (_ranges[0], lanes) : null;
        }

        var finest = _ranges[0];
        var next = _ranges[1];
        if (ReadsBetterAsLines(finest, next) || GoInStep(finest, next))
        {
            return null;
        }

        return _unplaced.IndexOf(finest) < _unplaced.IndexOf(next) ? (finest, next) : (next, finest);
    }

    /// <summary>With one run in each cell, categories have no shares to stack. Another factor's levels are then rows.</summary>
    private Variable? ChooseLanes(Variable range) => !IsMeasureNumeric && HasOneRunInEachCell()
        ? _unplaced.LastOrDefault(factor => factor != range && factor.LevelCount <= MostCategories)
        : null;

    private bool HasOneRunInEachCell() => _frame.Groups(_frame.Factors).Max() == _frame.Count - 1;

    /// <summary>As a few listed values across a fine range do.</summary>
    private bool ReadsBetterAsLines(Variable fine, Variable coarse) =>
        IsMeasureNumeric
        && coarse is { IsGivenAsRange: false, LevelCount: <= MostColours }
        && fine.LevelCount >= 4 * coarse.LevelCount;

    private bool GoInStep(Variable one, Variable other) => MapPlot.Suits(_frame, one, other) && _frame.Determines([one], other);

    private FigureRequest PlaceAsMap(Variable x, Variable y)
    {
        _unplaced.Remove(x);
        _unplaced.Remove(y);
        return _request with { X = x.Name, Y = [y.Name], Colour = _measure.Name };
    }

    private FigureRequest PlaceAlongX()
    {
        var x = _ranges.FirstOrDefault() ?? _unplaced.LastOrDefault(factor => factor.LevelCount <= MostCategories);
        if (x is not null)
        {
            _unplaced.RemoveAll(factor => factor == x || (_frame.IsListed && _frame.Determines([x], factor)));
        }

        return _request with { X = x?.Name, Colour = _request.Colour ?? PlaceColour(x)?.Name };
    }

    /// <summary>Lines are best compared in one panel. Boxes get a panel each, while there are panels to give.</summary>
    private Variable? PlaceColour(Variable? x)
    {
        if (!IsMeasureNumeric)
        {
            return null;
        }

        var hasLines = _ranges.Count > 0;
        var facetsLeft = _request.Facets.Count > 0 ? 0 : 2;
        var needsColour = hasLines || _unplaced.Count > facetsLeft;
        if (needsColour && _unplaced.LastOrDefault(factor => factor.LevelCount <= MostColours) is { } colour)
        {
            _unplaced.Remove(colour);
            return colour;
        }

        // With nothing else to show, the colour of a box repeats its x.
        return !hasLines && x?.LevelCount <= MostColours ? x : null;
    }

    /// <summary>Rows and then columns of panels, or one factor whose panels wrap.</summary>
    private List<Variable> ChooseFacets()
    {
        var across = _unplaced.Find(factor => factor.LevelCount <= MostPanelsAcross);
        if (across is null)
        {
            return [.. _unplaced.Where(factor => factor.LevelCount <= MostPanelsOfOneFactor).Take(1)];
        }

        var down = _unplaced.Find(factor => factor != across && factor.LevelCount <= MostPanelsDown);
        return down is null ? [across] : [down, across];
    }
}
