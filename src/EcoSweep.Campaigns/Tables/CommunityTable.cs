using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tables;

/// <summary>The species of one run, with the line of each. The run is empty if the table has no such column.</summary>
internal sealed record Community(string Run, string File, SpeciesTable Species, IReadOnlyList<int> Lines)
{
    /// <summary>
    /// The parameters that the table has a column for. <see cref="Species"/> lacks those that are all empty here.
    /// </summary>
    public IReadOnlyList<string> Parameters { get; init; } = [];

    public bool IsOfIndividuals { get; init; }

    public static Community Of(
        string run, string file, string[] names, int[] lines, string[] parameters, Func<string, double[]> read)
    {
        var columns = parameters.Select(name => (Name: name, Amounts: read(name)))
            .Where(column => !column.Amounts.All(double.IsNaN))
            .ToDictionary(column => column.Name, IReadOnlyList<double> (column) => column.Amounts);
        return new(run, file, new SpeciesTable(names, columns), lines) { Parameters = parameters };
    }

    public Place PlaceOf(int row) => new(File, Lines[row]);
}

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
