using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tables;

/// <summary>The species of one run, with the line of each. The run is empty if the table has no such column.</summary>
internal sealed record Community(string Run, SpeciesTable Species, IReadOnlyList<int> Lines);

/// <summary>The user's table of starting species, or of the members of another set.</summary>
internal sealed record CommunityTable(Place Header, bool HasRuns, IReadOnlyList<Community> Communities)
{
    public static IReadOnlyList<string> Names(string set, IEnumerable<Model> models) =>
        [set, ColumnNames.Run, .. Parameters(set, models)];

    /// <summary>Those that the table of a set can give.</summary>
    public static string[] Parameters(string set, IEnumerable<Model> models) =>
    [
        .. models.SelectMany(model => model.Parameters).Where(parameter => parameter.IsColumnOf(set))
            .Select(parameter => parameter.Name).Distinct(),
    ];
}
