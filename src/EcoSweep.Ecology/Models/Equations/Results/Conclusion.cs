using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;

namespace EcoSweep.Ecology.Models.Equations.Results;

/// <summary>Turns the values of a run into its measures and survivors.</summary>
internal sealed class Conclusion(RunMemory memory, SolverSettings settings)
{
    /// <summary>The column of species.csv that says which density a survivor is a member of.</summary>
    public const string VariableColumn = "variable";

    private readonly CompiledModel _model = memory.Model;
    private readonly StateLayout _layout = memory.Sized.Slots.Layout;

    public static Column Eigenvalue { get; } = new(
        "leading_eigenvalue", ColumnKind.Number, "Leading eigenvalue",
        "At an equilibrium, the largest real part in its Jacobian");

    /// <summary>The measures that every model file has, before its own.</summary>
    public static IReadOnlyList<Column> Measures { get; } =
        [CommunityMeasures.Richness, CommunityMeasures.Diversity, Eigenvalue, CommunityMeasures.Period];

    public static IEnumerable<string> MeasureNames => Measures.Select(measure => measure.Name);

    /// <summary>Adds the measures and the survivors.</summary>
    public Outcome Complete(Outcome outcome, Ending ending, List<MeasureValues> measured)
    {
        var survivors = _layout.PopulationsAbove(settings.SurvivalThreshold, ending.Values);
        var totals = Array.ConvertAll(survivors, each => _layout.TotalOf(each, ending.Values));
        var measures = CommunityMeasures.OfDensities(totals, ending);
        measures[Eigenvalue.Name] = ending.LeadingEigenvalue;
        foreach (var (measure, entries) in measured)
        {
            if (measure.Tensor.Sets is [])
            {
                measures[measure.Name] = entries[0];
            }
        }

        return outcome with
        {
            Measures = measures,
            Survivors = Array.ConvertAll(survivors, survivor => Report(survivor, ending.Values, measured)),
        };
    }

    /// <summary>A survivor has the variables and measures whose only index is of its set.</summary>
    private Survivor Report(Population survivor, double[] state, List<MeasureValues> measured)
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

        foreach (var (measure, entries) in measured)
        {
            if (measure.Tensor.Sets is [var own] && own == set)
            {
                values[measure.Name] = entries[survivor.Member];
            }
        }

        return new(memory.Members.Names[set][survivor.Member], values);
    }
}
