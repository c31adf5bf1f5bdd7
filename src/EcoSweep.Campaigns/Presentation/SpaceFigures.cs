using EcoSweep.Campaigns.Columns;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Presentation;

/// <summary>
/// The usual figures of a variable in space: a map of a grid, position against time, or else its profile at the end. They show
/// one replicate, since the mean of patterns is none.
/// </summary>
internal sealed class SpaceFigures(Campaign campaign)
{
    /// <summary>Fewer members are better drawn as a line each, and fewer times make no picture.</summary>
    private const int LeastMembers = 9, LeastTimes = 5;

    /// <summary>A larger design needs a figure that chooses among its cells.</summary>
    private const int MostCells = 36, MostValues = 1_000_000;

    private readonly HashSet<string> _spatial = [.. campaign.Models.SelectMany(model => model.SpatialSets)];
    private readonly Dictionary<string, int> _sizes =
        StateFactors.Of(campaign).ToDictionary(each => each.Name, each => each.Levels.Count);

    public IEnumerable<FigureRequest> All => campaign.Design.CellCount > MostCells
        ? []
        : campaign.States.DistinctBy(variable => variable.Name).Select(FigureOf).OfType<FigureRequest>();

    private FigureRequest? FigureOf(StateVariable variable)
    {
        var axes = variable.Sets.Zip(StateColumns.NamesFor(variable.Sets), (set, column) => (set, FigureRequest.OfStates(column)))
            .ToLookup(axis => _spatial.Contains(axis.set), axis => axis.Item2);
        string[] along = [.. axes[true]], others = [.. axes[false]];
        var values = along.Concat(others).Aggregate((double)campaign.Design.CellCount, (product, set) => product * _sizes[set]);
        if (values > MostValues || others is [_, _, ..] || others.Any(set => _sizes[set] is 0 or > FigureCheck.MostColours)
            || !along.Any(set => _sizes[set] >= LeastMembers))
        {
            return null;
        }

        var (name, times) = (FigureRequest.OfStates(variable.Name), _sizes[StateFactors.Time]);
        var showsTime = times >= LeastTimes && values * times <= MostValues && campaign.Stages.All is [];
        FigureRequest? request = along switch
        {
            [var rows, var columns] => new($"{variable.Name}-map", [rows]) { X = columns, Colour = name, Facets = others },
            [var place] when showsTime =>
                new($"{variable.Name}-in-space-and-time", [place]) { X = StateFactors.Time, Colour = name, Facets = others },
            [var place] =>
                new($"{variable.Name}-in-space", [name]) { X = place, Kind = FigureKind.Line, Colour = others.FirstOrDefault() },
            _ => null,
        };
        var hasReplicates = campaign.Design.RunCount > campaign.Design.CellCount;
        return hasReplicates && request is not null ? request with { Where = [new(ColumnNames.Replicate, ["1"])] } : request;
    }
}
