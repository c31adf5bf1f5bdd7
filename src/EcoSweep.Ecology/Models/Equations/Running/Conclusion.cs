using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Simulation;
using EcoSweep.Numerics.Linear;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Running;

/// <summary>Turns the end of a run into its results.</summary>
internal sealed class Conclusion(EquationDynamics dynamics, SolverSettings settings)
{
    /// <summary>The column of species.csv that says which density a survivor is a member of.</summary>
    public const string VariableColumn = "variable";

    private readonly RunMemory _memory = dynamics.Memory;
    private readonly CompiledModel _model = dynamics.Memory.Model;

    public static Column Eigenvalue { get; } =
        new("leading_eigenvalue", ColumnKind.Number, "Leading eigenvalue", "Largest real part in the survivors' Jacobian");

    public IEnumerable<StateValues> States(double[] natural)
    {
        dynamics.Unknowns.Load(natural);
        return [.. _model.States.Select(
            state => ValuesOf(state.Form.State, state.Form.Value.Sets, _memory.EntriesOf(state.Form.Value)))];
    }

    /// <summary>Adds the measures and the survivors. The model's own measures are null if they have no value.</summary>
    public Outcome Complete(Outcome outcome, Ending ending, double[]? entries, double leadingEigenvalue)
    {
        dynamics.Unknowns.Load(ending.Natural);
        var survivors = Survivors();
        var measures = CommunityMeasures.OfDensities(Array.ConvertAll(survivors, dynamics.TotalOf), ending);
        measures[Eigenvalue.Name] = leadingEigenvalue;
        List<StateValues> indexed = [];
        var first = 0;
        foreach (var (statement, tensor) in entries is null ? [] : _model.Measures)
        {
            var values = entries![first..(first += (int)_memory.Sized.EntriesOf(tensor))];
            if (tensor.Sets.Length == 0)
            {
                measures[statement.Name] = values[0];
            }
            else
            {
                indexed.Add(ValuesOf(statement, tensor.Sets, values) with { Time = ending.Time });
            }
        }

        return outcome with
        {
            Measures = measures,
            Survivors = Array.ConvertAll(survivors, survivor => Report(survivor, indexed)),
            States = indexed.Count == 0 ? outcome.States : [.. outcome.States.Concat(indexed).OrderBy(values => values.Time)],
        };
    }

    /// <summary>
    /// In the natural values of the survivors' densities and variables, and of the variables that belong to no density.
    /// </summary>
    public double LeadingEigenvalue(Block state)
    {
        if (dynamics.Dimension == 0)
        {
            return double.NaN;
        }

        var rates = dynamics.AcceptedRate;
        dynamics.Linearise(state, rates);
        var kept = UnknownsThatCount();
        var matrix = new double[kept.Count * kept.Count];
        foreach (var (column, unknown) in kept.Index())
        {
            for (var row = 0; row < kept.Count; row++)
            {
                matrix[(column * kept.Count) + row] = dynamics.Jacobian[unknown][kept[row]];
            }

            // With x = φ(y), the Jacobian in x is similar to that in y plus dy/dt φ''/φ' on the diagonal.
            var segment = dynamics.Unknowns.SegmentOf(unknown);
            var value = All(Math.Abs(_memory.Values[dynamics.Unknowns.SlotOf[unknown]]));
            var bend = segment.IsLogarithmic ? (segment.Ramp.At(value) + (value * segment.Ramp.Slope(value)))[0] : 0;
            matrix[(column * kept.Count) + column] += bend * rates[unknown];
        }

        var spectrum = new Spectrum(matrix, kept.Count);
        return Math.Abs(spectrum.Leading.Real) <= 1e-14 * spectrum.Radius ? 0 : spectrum.Leading.Real;
    }

    /// <summary>Leaves out what belongs to a member that is no survivor, and variables that nothing moves.</summary>
    private List<int> UnknownsThatCount()
    {
        var survivors = Survivors();
        var layout = _memory.Sized.Layout;
        List<int> kept = [];
        foreach (var (state, segment) in dynamics.Unknowns.Segments.Index())
        {
            var owners = OwnersOf(state);
            var perMember =
                layout.Slots[state].Length / (segment.Form.Value.Sets is [var set, ..] ? _memory.Members.Sizes[set] : 1);
            var living = survivors.Where(survivor => owners.Contains(survivor.State)).Select(survivor => survivor.Member)
                .ToHashSet();
            foreach (var (entry, slot) in layout.Slots[state].Index())
            {
                var unknown = dynamics.Unknowns.UnknownAt[slot];
                if (unknown >= 0 && (owners.Count == 0 || living.Contains(entry / perMember))
                    && (segment.IsDensity || IsMoved(unknown)))
                {
                    kept.Add(unknown);
                }
            }
        }

        return kept;
    }

    /// <summary>The densities whose members a state belongs to: itself, or else those with the same first set.</summary>
    private List<int> OwnersOf(int state)
    {
        var forms = dynamics.Unknowns.Segments;
        return forms[state] switch
        {
            { IsDensity: true } => [state],
            { Form.Value.Sets: [var set, ..] } =>
                [.. Enumerable.Range(0, forms.Length)
                    .Where(other => forms[other] is { IsDensity: true, Form.Value.Sets: [var own, ..] } && own == set)],
            _ => [],
        };
    }

    private bool IsMoved(int unknown)
    {
        var column = 0;
        while (column < dynamics.Dimension && dynamics.Jacobian[column][unknown] == 0)
        {
            column++;
        }

        return column < dynamics.Dimension || dynamics.AcceptedRate[unknown] != 0;
    }

    private Population[] Survivors() =>
        Array.FindAll(_memory.Sized.Layout.Populations, population => dynamics.TotalOf(population) > settings.SurvivalThreshold);

    /// <summary>A survivor has the variables and measures whose only index is of its set.</summary>
    private Survivor Report(Population survivor, List<StateValues> indexedMeasures)
    {
        var form = _model.States[survivor.State].Form;
        Dictionary<string, double> values = new()
        {
            [VariableColumn] = _model.States.Take(survivor.State).Count(state => state.Form.IsDensity),
            [CommunityMeasures.Density.Name] = dynamics.TotalOf(survivor),
        };
        if (form.Value.Sets is not [var set, ..])
        {
            return new(form.State.Name, values);
        }

        foreach (var (other, _, _) in _model.States)
        {
            if (other is { IsDensity: false, Value.Sets: [var own] } && own == set)
            {
                values[other.State.Name] = _memory.Machine[other.Value][survivor.Member];
            }
        }

        foreach (var measure in _model.Measures.Where(measure => measure.Tensor.Sets is [var own] && own == set))
        {
            values[measure.Statement.Name] =
                indexedMeasures.Find(each => each.Variable == measure.Statement.Name)?.Values[survivor.Member] ?? double.NaN;
        }

        return new(_memory.Members.Names[set][survivor.Member], values);
    }

    private StateValues ValuesOf(Statement statement, int[] sets, double[] entries) => new(
        statement.Name,
        Array.ConvertAll(sets, set => _model.Inputs.SetNames[set]),
        Array.ConvertAll(sets, set => _memory.Members.Names[set]),
        entries);
}
