using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Simulation.Recording;

namespace EcoSweep.Ecology.Models.Equations.Results;

/// <summary>
/// The setting <c>record_variables</c>: what a scenario's runs keep for states.csv, and how many numbers that makes.
/// </summary>
internal sealed class RecordedVariables(SizedModel sized, Scenario scenario)
{
    public const string Name = "record_variables";

    private readonly CompiledModel _model = sized.Model;

    /// <summary>Null if the setting is not given.</summary>
    private readonly IReadOnlyList<string>? _named = NamesIn(scenario.Values.GetValueOrDefault(Name));

    public static Parameter Setting { get; } =
        new(Name, ParameterKind.Names, null, "Keep only these states and measures for states.csv")
        {
            Label = "Recorded variables",
            YieldsItsName = true,
        };

    public double[] Times { get; } = RecordTimes.In(scenario);

    /// <summary>The numbers in the states that are kept, at one time.</summary>
    public double StateCount => _named is null
        ? sized.StateCount
        : _model.States.Where(state => Keeps(state.Form.State.Name)).Sum(state => sized.EntriesOf(state.Form.Value));

    /// <summary>The measures that are kept wherever the states are.</summary>
    public CompiledMeasures[] NamedMeasures =>
        field ??= _named is null ? [] : [.. _model.Recordable.Where(each => Keeps(each.All[0].Name))];

    /// <summary>
    /// Without the setting, the measures that have no indices are kept at the recorded times, if there is room. They are for
    /// figures alone, so that asking for one changes neither a run nor its tables.
    /// </summary>
    public CompiledMeasures[] Courses => field ??= _named is null && Times.Length > 0 ? CoursesThatFit() : [];

    /// <summary>All the numbers for states.csv.</summary>
    private double Count => (sized.StageCount * (Times.Length + 1) * (StateCount + EntriesOf(NamedMeasures)))
        + _model.Measures.All.Where(each => KeepsAtEnd(each) && !(_named is not null && each.IsInstantaneous))
            .Sum(each => sized.EntriesOf(each.Tensor));

    /// <summary>One name stands for a list of one.</summary>
    public static IReadOnlyList<string>? NamesIn(Value? value) => value switch
    {
        Value.NameList names => names.Items,
        Value.Choice choice => [choice.Name],
        _ => null,
    };

    public bool Keeps(string state) => _named?.Contains(state) != false;

    /// <summary>Whether a measure's value at the end of the run goes to states.csv.</summary>
    public bool KeepsAtEnd(Measure measure) => _named?.Contains(measure.Name) ?? measure.Tensor.Sets is not [];

    /// <summary>Too many states at the recorded times are refused for any model, and so are not found here.</summary>
    public IEnumerable<Problem> Problems()
    {
        var known = _model.States.Select(state => state.Form.State.Name).Concat(_model.Measures.All.Select(each => each.Name));
        foreach (var name in _named?.Except(known) ?? [])
        {
            var isHelper = _model.Model.Names.Find(name) is { Kind: StatementKind.Helper };
            var advice = !isHelper ? ""
                : _model.Model.Names.Find(name)!.IsSolved ? " Add a measure that equals it."
                : $" Write measure before {name} in the model.";
            yield return new(Name, $"{Name} names '{name}', which is no state or measure of {scenario.Model.Name}.{advice}")
            {
                Misspelling = isHelper ? null : (name, [.. known]),
            };
        }

        if (Count > RecordTimes.MostValues && (Times.Length + 1) * StateCount <= RecordTimes.MostValues)
        {
            yield return TooMany();
        }
    }

    public IEnumerable<Problem> Cautions() =>
        from measure in _model.Measures.All
        where _named is not null && KeepsAtEnd(measure) && !measure.IsInstantaneous && Times.Length > 0
        select new Problem(Name, $"{measure.Name} uses a statistic or a stage, so it is kept for the end of the run alone.");

    private double EntriesOf(IEnumerable<CompiledMeasures> measures) => measures.Sum(each => sized.EntriesOf(each.All[0].Tensor));

    private CompiledMeasures[] CoursesThatFit()
    {
        CompiledMeasures[] plain = [.. _model.Recordable.Where(each => each.All[0].Tensor.Sets is [])];
        return plain is [] || Count + (sized.StageCount * Times.Length * plain.Length) <= RecordTimes.MostValues ? plain : [];
    }

    private Problem TooMany()
    {
        var excess = $"each run would keep more than {RecordTimes.MostValues} numbers.";
        var largest = _model.Measures.All.Where(KeepsAtEnd).MaxBy(measure => sized.EntriesOf(measure.Tensor));
        if (largest is { Tensor.Sets: [var set, ..] } && sized.EntriesOf(largest.Tensor) > sized.StageCount * StateCount)
        {
            return new(
                _model.Inputs.SetNames[set],
                $"With the measure {largest.Name}, {excess} Sum over one of its indices, use fewer members, or leave it out "
                    + $"of {Name}.");
        }

        var stages = sized.StageCount > 1 ? $"With {sized.StageCount} stages" : "With these measures";
        return new(Name, $"{stages}, {excess} Choose fewer with {Name}, or record fewer times.");
    }
}
