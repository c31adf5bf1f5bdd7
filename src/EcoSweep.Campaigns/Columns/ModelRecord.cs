using EcoSweep.Ecology;
using EcoSweep.Ecology.Models.Equations;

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
    /// <summary>The text of a model file; empty for a built-in model.</summary>
    public string Equations { get; init; } = "";

    /// <summary>The variables that its runs give to states.csv, if they give any.</summary>
    public IReadOnlyList<StateVariable> States { get; init; } = [];

    public static ModelRecord Of(Model model, bool hasRecordTimes) => new(
        model.Name,
        model.Revision,
        model.Summary,
        model.Methods,
        model.Citations,
        [.. model.Parameters.Where(parameter => parameter.Default is not null)
            .Select(parameter => (parameter.Name, parameter.Default!))],
        [.. model.Measures.Select(ResultColumn.Of)],
        [.. model.SpeciesColumns.Select(ResultColumn.Of)])
    {
        Equations = (model as EquationModel)?.Text ?? "",
        States = model is EquationModel || hasRecordTimes ? model.StateVariables : [],
    };
}
