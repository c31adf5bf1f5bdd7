using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;

namespace EcoSweep.Ecology.Models.Equations.Results;

/// <summary>Turns the values of a run into its states, measures and survivors.</summary>
internal sealed class Conclusion(RunMemory memory, SolverSettings settings)
{
    /// <summary>The column of species.csv that says which density a survivor is a member of.</summary>
    public const string VariableColumn = "variable";

    private readonly CompiledModel _model = memory.Model;
    private readonly StateLayout _layout = memory.Sized.Slots.Layout;

    public static Column Eigenvalue { get; } = new(
        "leading_eigenvalue", ColumnKind.Number, "Leading eigenvalue",
        "At an equilibrium, the largest real part in its Jacobian");

    /// <summary>From the value in each slot.</summary>
    public IEnumerable<StateValues> States(double[] values) => _model.States.Zip(_layout.Quantities, (state, quantity) =>
        ValuesOf(state.Form.State, state.Form.Value.Sets, Array.ConvertAll(quantity.Slots, slot => values[slot])));

    /// <summary>Adds the measures and the survivors. The model's own measures are null if they have no value.</summary>
    public Outcome Complete(Outcome outcome, Ending ending, double[]? row)
    {
        var survivors = _layout.PopulationsAbove(settings.SurvivalThreshold, ending.Values);
        var totals = Array.ConvertAll(survivors, each => _layout.TotalOf(each, ending.Values));
        var measures = CommunityMeasures.OfDensities(totals, ending);
        measures[Eigenvalue.Name] = ending.LeadingEigenvalue;
        List<StateValues> indexed = [];
        var parts = row is null ? [] : memory.Sized[_model.Measuring].Split(row);
        foreach (var ((statement, tensor, _), entries) in _model.Measures.Zip(parts))
        {
            if (tensor.Sets is [])
            {
                measures[statement.Name] = entries[0];
            }
            else
            {
                indexed.Add(ValuesOf(statement, tensor.Sets, [.. entries]) with { Time = ending.Time });
            }
        }

        return outcome with
        {
            Measures = measures,
            Survivors = Array.ConvertAll(survivors, survivor => Report(survivor, ending.Values, indexed)),
            States = indexed.Count == 0 ? outcome.States : [.. outcome.States.Concat(indexed).OrderBy(values => values.Time)],
        };
    }

    /// <summary>A survivor has the variables and measures whose only index is of its set.</summary>
    private Survivor Report(Population survivor, double[] state, List<StateValues> indexedMeasures)
    {
        var form = _model.States[survivor.Quantity].Form;
        Dictionary<string, double> values = new()
        {
            [VariableColumn] = _model.States.Take(survivor.Quantity).Count(other => other.Form.IsSpecies),
            [CommunityMeasures.Density.Name] = _layout.TotalOf(survivor, state),
        };
        if (form.Value.Sets is not [var set, ..])
        {
            return new(form.State.Name, values);
        }

        foreach (var ((other, _, _, _), quantity) in _model.States.Zip(_layout.Quantities))
        {
            if (other is { IsDensity: false, Value.Sets: [var own] } && own == set)
            {
                values[other.State.Name] = state[quantity.Slots[survivor.Member]];
            }
        }

        foreach (var measure in _model.Measures.Where(measure => measure.Tensor.Sets is [var own] && own == set))
        {
            values[measure.Statement.Name] =
                indexedMeasures.Find(each => each.Variable == measure.Statement.Name)?.Values[survivor.Member] ?? double.NaN;
        }

        return new(memory.Members.Names[set][survivor.Member], values);
    }

    private StateValues ValuesOf(Statement statement, int[] sets, double[] entries) => new(
        statement.Name,
        Array.ConvertAll(sets, set => _model.Inputs.SetNames[set]),
        Array.ConvertAll(sets, set => memory.Members.Names[set]),
        entries);
}
