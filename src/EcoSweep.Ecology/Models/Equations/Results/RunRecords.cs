using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Rates;
using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Recording;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Results;

/// <summary>Keeps the states and measures that a scenario asks for, in one pass through a run.</summary>
internal sealed class RunRecords
{
    private readonly RunMemory _memory;
    private readonly RecordedVariables _variables;

    /// <summary>Those that follow the slots in a recorded row.</summary>
    private readonly (Measure Measure, RowReader Reader)[] _overTime;
    private readonly int _slotCount;

    public RunRecords(Workspace workspace, EquationDynamics dynamics, RecordedVariables variables)
    {
        _memory = dynamics.Memory;
        _variables = variables;
        _slotCount = dynamics.Unknowns.Layout.SlotCount;
        var times = Array.FindAll(variables.Times, time => time <= Instants.Latest(dynamics.Settings.EndTime));
        CompiledMeasures[] measures = times is [] ? [] : [.. variables.NamedMeasures, .. variables.Courses];
        _overTime = Array.ConvertAll(measures, each => (each.All[0], new RowReader(dynamics, each.Readout)));
        Recorder = new(workspace, dynamics, times, Describe)
        {
            Formulas = _overTime is [] ? null : (_overTime.Sum(each => each.Reader.Count), SampleMeasures),
        };
    }

    public StateRecorder Recorder { get; }

    /// <summary>The outcome with its states. Where the end is a recorded time, a measure has its value at that moment.</summary>
    public Outcome OutcomeOf(Ending ending, IEnumerable<MeasureValues> atEnd)
    {
        var outcome = Recorder.OutcomeOf(ending);
        List<StateValues> last = [];
        foreach (var (measure, entries) in atEnd)
        {
            if (_variables.KeepsAtEnd(measure) && !(_overTime.Any(each => each.Measure == measure) && IsRecordedAtEnd(measure)))
            {
                last.Add(_memory.Describe(measure.Name, measure.Tensor.Sets, [.. entries]) with { Time = ending.Time });
            }
        }

        if (last is [] && _variables.Courses is [])
        {
            return outcome;
        }

        var courses = _variables.Courses.Select(each => each.All[0].Name).ToHashSet();
        var isCourse = outcome.States.ToLookup(values => courses.Contains(values.Variable));
        return outcome with
        {
            States = [.. isCourse[false].Concat(last).OrderBy(values => values.Time)],
            Courses = [.. isCourse[true]],
        };

        bool IsRecordedAtEnd(Measure measure) =>
            outcome.States.Any(values => values.Time == ending.Time && values.Variable == measure.Name);
    }

    private void SampleMeasures(Block state, double time, ReadOnlySpan<double> given, Span<double> values)
    {
        foreach (var (_, reader) in _overTime)
        {
            reader.Sample(state, time, given, values[..reader.Count]);
            values = values[reader.Count..];
        }
    }

    private IEnumerable<StateValues> Describe(double[] row)
    {
        var quantities = _memory.Sized.Slots.Layout.Quantities;
        for (var at = 0; at < quantities.Length; at++)
        {
            if (_memory.Model.States[at].Form is var form && _variables.Keeps(form.State.Name))
            {
                yield return _memory.Describe(form.State.Name, form.Value.Sets, quantities[at].ValuesIn(row));
            }
        }

        var start = _slotCount;
        foreach (var (measure, reader) in row.Length > start ? _overTime : [])
        {
            yield return _memory.Describe(measure.Name, measure.Tensor.Sets, row[start..(start + reader.Count)]);
            start += reader.Count;
        }
    }
}
