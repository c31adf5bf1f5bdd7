using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Columns;

/// <summary>A model as it was when the campaign ran.</summary>
internal sealed record ModelRecord(
    string Name,
    int Revision,
    string Summary,
    string Methods,
    IReadOnlyList<string> Citations,
    IReadOnlyList<(string Name, Value Value)> Defaults,
    IReadOnlyList<ResultColumn> Measures,
    IReadOnlyList<ResultColumn> SpeciesColumns)
{
    public static ModelRecord Of(Model model) => new(
        model.Name,
        model.Revision,
        model.Summary,
        model.Methods,
        model.Citations,
        [.. model.Parameters.Where(parameter => parameter.Default is not null)
            .Select(parameter => (parameter.Name, parameter.Default!))],
        [.. model.Measures.Select(ResultColumn.Of)],
        [.. model.SpeciesColumns.Select(ResultColumn.Of)]);
}
