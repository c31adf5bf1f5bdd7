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

    /// <summary>
    /// The measures without indices that its runs keep wherever they keep the states, or at the recorded times.
    /// </summary>
    public IReadOnlyList<StateVariable> Courses { get; init; } = [];

    public IReadOnlyList<StateVariable> Peaks { get; init; } = [];

    public IReadOnlyList<StageDescription> Stages { get; init; } = [];

    /// <summary>The single numbers that some of its cells draw.</summary>
    public IReadOnlyList<ResultColumn> Drawn { get; init; } = [];

    /// <summary>Those whose members lie in a row.</summary>
    public IReadOnlySet<string> SpatialSets => Equations == "" ? [] : SharedModel.Check(Equations, Name).Names.SpatialSets;

    /// <param name="model">The model.</param>
    /// <param name="hasRecordTimes">Whether any cell has them.</param>
    /// <param name="named">All that <c>record_variables</c> names in any cell.</param>
    /// <param name="isAlwaysNamed">Whether every cell has that setting.</param>
    public static ModelRecord Of(Model model, bool hasRecordTimes, IReadOnlyCollection<string> named, bool isAlwaysNamed)
    {
        if (model is not EquationModel equations)
        {
            return Of(model) with { States = hasRecordTimes ? model.StateVariables : [] };
        }

        var byDefault = isAlwaysNamed ? [] : model.StateVariables.Select(variable => variable.Name);
        return Of(model) with
        {
            Equations = equations.Text,
            States = equations.Recordable.FindAll(variable => named.Concat(byDefault).Contains(variable.Name)),
            Courses = equations.Courses.FindAll(measure => named.Contains(measure.Name) || (hasRecordTimes && !isAlwaysNamed)),
            Peaks = equations.Peaks,
            Stages = equations.Stages,
        };
    }

    private static ModelRecord Of(Model model) => new(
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
