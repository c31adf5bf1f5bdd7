using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Code;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Ecology.Models.Equations.Results;
using EcoSweep.Ecology.Models.Equations.Running;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Ecology.Simulation.Loop;

namespace EcoSweep.Ecology.Models.Equations;

/// <summary>The parameters and columns that a model's statements declare.</summary>
/// <param name="names">From the text with the comments.</param>
/// <param name="compiled">From any text with the same equations.</param>
internal sealed class ModelDescription(Declarations names, CompiledModel compiled)
{
    public const double DefaultEndTime = 1e10;

    /// <summary>Null without requirements. It ends in _ if the model has its name.</summary>
    public Column? TriesColumn { get; } = names.Requirements is []
        ? null
        : new(names.Find("tries") is null ? "tries" : "tries_", ColumnKind.Count, "Tries", "Draws until the requirements held");

    public List<Parameter> Parameters() =>
    [
        .. names.OfKind(StatementKind.Set).Select(OfSet),
        .. names.All.Where(statement => statement.IsInput).Select(OfInput),
        .. SolverSettings.Parameters(DefaultEndTime, floor: 0, survivalThreshold: 1e-6).Select(AsSetting),
        new(EquationRun.AverageFrom, ParameterKind.Number, null, "Measures are averages from this time to end_time")
        {
            Range = new(0, SolverSettings.LatestEndTime), Label = "Start of the average",
        },
        DrawBy.NameOnly,
        .. names.Find(RecordedVariables.Name) is null ? new[] { RecordedVariables.Setting } : [],
        .. FurtherSettings.Of(compiled),
    ];

    public List<Column> Measures() =>
    [
        .. names.HasState ? Conclusion.Measures : [],
        .. names.OfKind(StatementKind.Measure).Where(measure => measure.Indices is [])
            .Select(measure => ColumnOf(measure) with { IsYesOrNo = IsYesOrNo(measure) }),
        .. TriesColumn is null ? [] : new[] { TriesColumn },
    ];

    public List<Column> SpeciesColumns()
    {
        var densities = names.OfKind(StatementKind.Density).ToList();
        var memberSets = densities.SelectMany(density => names.SetsOf(density).Take(1)).ToHashSet();
        var ofMembers = names.All.Where(statement => statement.Kind is StatementKind.Variable or StatementKind.Measure)
            .Where(statement => names.SetsOf(statement) is [var set] && memberSets.Contains(set));
        return
        [
            new(Conclusion.VariableColumn, ColumnKind.Category, "Population", "The density that it is a member of")
            {
                Categories = densities.ConvertAll(density => density.Name),
            },
            CommunityMeasures.Density,
            .. ofMembers.Select(ColumnOf),
        ];
    }

    public List<StateVariable> StateVariables() =>
        Variables(statement => statement.IsState || statement is { Kind: StatementKind.Measure, Indices: [_, ..] });

    public List<StateVariable> Variables(Func<Statement, bool> isWanted) =>
    [
        .. names.All.Where(isWanted).Select(statement => new StateVariable(statement.Name, statement.Label, SetsOf(statement))
        {
            IsMeasure = statement.Kind == StatementKind.Measure,
            IsYesOrNo = IsYesOrNo(statement),
        }),
    ];

    public List<StageDescription> Stages() =>
    [
        .. from stage in names.Stages
           select new StageDescription(stage.Name, SetsOf(stage.Source), stage.IsInTurn, Treatments(stage)),
    ];

    /// <summary>The single numbers that a stage sets, and that have no rate.</summary>
    private string[] Treatments(ModelStage stage) =>
    [
        .. from assignment in stage.Change.Assignments
           where assignment.Positions is [] && names.Rates.All(rate => rate.Name != assignment.State.Name)
           select assignment.State.Name,
    ];

    /// <summary>The end time has no declared default, since some models must be given one.</summary>
    private static Parameter AsSetting(Parameter setting) => setting.Name != "end_time" ? setting : setting with
    {
        Default = null,
        Help = $"{setting.Help}; by default {Value.Spell(DefaultEndTime)}, but a model that uses t or chance needs one",
    };

    private static Parameter OfSet(Statement set) =>
        new(set.Name, ParameterKind.Count, null, set.Text.Comment == "" ? "The size of this set" : set.Text.Comment)
        {
            IsSet = true,
            Range = new(1, ModelLimits.Members),
            Label = $"Number of {set.Name}",
        };

    private Parameter OfInput(Statement input)
    {
        var kind = input.Indices.Count switch
        {
            0 => ParameterKind.Distribution,
            1 => ParameterKind.PerSpecies,
            _ => ParameterKind.Array,
        };
        var range = input.IsAmount ? Bounds.NonNegative : Bounds.Any;
        var number = compiled.NumberOf(compiled.Model.Names.Find(input.Name)!);
        var help = input.IsState ? $"{input.Label} at the start" : input.Label;
        var formula = input.Formulas is [] ? "; it must be given" : $"; by default {input.Text.Formula}";
        Value? amount = number is { } given && range.Contains(given) ? new Value.Number(given) : null;
        return new(input.Name, kind, amount, amount is null ? help + formula : help)
        {
            Sets = SetsOf(input),
            Indices = [.. input.Indices.Select(index => index.Name)],
            IsStart = input.IsState,
            Range = range,
            Label = help,
        };
    }

    public static Column ColumnOf(Statement statement) =>
        new(statement.Name, ColumnKind.Number, statement.Label, statement.Label);

    private bool IsYesOrNo(Statement statement) => compiled.YesOrNoMeasures.Contains(statement.Name);

    private string[] SetsOf(Statement statement) => [.. names.SetsOf(statement).OfType<string>()];
}
