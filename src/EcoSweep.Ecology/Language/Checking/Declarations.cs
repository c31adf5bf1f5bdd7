using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>What each name of a model stands for. A name that is taken, or declared again, is a mistake.</summary>
internal sealed class Declarations
{
    private readonly OrderedDictionary<string, Statement> _statements = [];
    private readonly OrderedDictionary<string, Statement> _setsByIndex = [];
    private readonly Dictionary<string, int> _lines = [];
    private readonly List<ModelMistake> _mistakes;

    public Declarations(ModelSource source, List<ModelMistake> mistakes)
    {
        _mistakes = mistakes;
        var declaring = source.Statements.Where(
            statement => statement.Kind is not (StatementKind.Rate or StatementKind.Event or StatementKind.Requirement));
        foreach (var statement in declaring)
        {
            Claim(statement.Name, statement.Place, TakenNames.WhyNot(statement, source));
            _statements.TryAdd(statement.Name, statement);
            foreach (var index in statement.Kind == StatementKind.Set ? statement.Indices : [])
            {
                Claim(index.Name, statement.Text.PlaceOf(index.Column), TakenNames.WhyNot(index.Name));
                _setsByIndex.TryAdd(index.Name, statement);
            }
        }

        Rates = [.. source.Statements.Where(statement => statement.Kind == StatementKind.Rate)];
        HasUnreadableSet = OfKind(StatementKind.Set).Any(set => set.IsUnreadable);
        Requirements = [.. source.Statements.Where(statement => statement.Kind == StatementKind.Requirement)];
        var events = source.Statements.Where(each => each.Draw?.Period is not null)
            .Concat(source.Statements.Where(each => each.Event is not null));
        Events = [.. events.Select(each => new ModelEvent(each, this))];
        Stages = [.. source.Statements.Where(each => each.Stage is not null).Select(each => new ModelStage(each, this))];
    }

    /// <summary>All but the rates, requirements and events, in the order of the file.</summary>
    public IReadOnlyList<Statement> All => _statements.Values;

    public IReadOnlyList<Statement> Rates { get; }

    /// <summary>Whether its states have next values in place of rates.</summary>
    public bool HasGenerations => Rates.Any(rate => rate.IsNext);

    public bool HasState => All.Any(statement => statement.IsState);

    public IReadOnlyList<Statement> Requirements { get; }

    /// <summary>
    /// In the order in which they happen at one time: first the random numbers with a period, and then as written.
    /// </summary>
    public IReadOnlyList<ModelEvent> Events { get; }

    public IReadOnlyList<ModelStage> Stages { get; }

    /// <summary>
    /// The sets whose members lie in a row: the rings, and those of which a formula reads the neighbours on both sides.
    /// </summary>
    public HashSet<string> SpatialSets => field ??=
    [
        .. OfKind(StatementKind.Set).Where(set => set.IsRing).Select(set => set.Name),
        .. from part in All.Concat(Rates).SelectMany(statement => statement.Formulas).SelectMany(formula => formula.Parts())
           from form in Reference.Of(part)?.Subscripts.Select(FormOf) ?? []
           where form is { Index: not null, Offset: not 0 }
           group form!.Value.Offset > 0 by SetOf(form.Value.Index!.Name)! into sides
           where sides.Distinct().Count() == 2
           select sides.Key,
    ];

    /// <summary>The formulas within the events and stages.</summary>
    public IEnumerable<Statement> InnerFormulas =>
        Events.SelectMany(each => each.Formulas).Concat(Stages.SelectMany(each => each.Formulas));

    public IEnumerable<ModelChange> Changes => Events.Select(each => each.Change).Concat(Stages.Select(each => each.Change));

    public IEnumerable<string> IndexNames => _setsByIndex.Keys;

    /// <summary>Whether an unknown index may well be one that a mistake in its set has hidden.</summary>
    public bool HasUnreadableSet { get; }

    public IEnumerable<Statement> OfKind(StatementKind kind) => All.Where(statement => statement.Kind == kind);

    public bool IsChanged(Statement state) => Changes.Any(change => change.Sets(state));

    public Statement? Find(string name) => _statements.GetValueOrDefault(name);

    /// <summary>What a reference names; null if it calls a function of the language.</summary>
    public Statement? Find(Reference reference) =>
        reference is { Subscripts: [], Arguments: [_, ..] } && (IsFunction(reference.Name) || StatisticOf(reference) is not null)
            ? null
            : Find(reference.Name);

    /// <summary>Whether a call means a function of the language. A model's own name may have empty brackets.</summary>
    public bool IsFunction(Expression.Call call) => IsFunction(call.Function)
        && (call.Arguments is not [] || Vocabulary.ReservedFunctions.Contains(call.Function) || Find(call.Function) is null);

    /// <summary>Null unless the reference calls a statistic over time.</summary>
    public StatisticKind? StatisticOf(Reference? reference) =>
        reference is { Subscripts: [] }
        && Vocabulary.Statistics.TryGetValue(reference.Name, out var kind)
        && (reference.Arguments is []
            ? kind == StatisticKind.Lyapunov && Find(reference.Name) is null && SetOf(reference.Name) is null
            : !CanBeCalled(Find(reference.Name)))
            ? kind
            : null;

    /// <summary>Null unless the formula is a function of a matrix.</summary>
    public MatrixFunction? MatrixFunctionOf(Expression formula) =>
        formula is Expression.Call { Function: var name, Arguments: [_, ..] }
        && Vocabulary.MatrixFunctions.TryGetValue(name, out var function)
        && IsFunction(name)
            ? function
            : null;

    /// <summary>The rate that a formula differentiates, if it is a call of jacobian.</summary>
    public Statement? DifferentiatedBy(Expression formula) =>
        formula is Expression.Call { Function: Vocabulary.Jacobian, Arguments: [var state, _] } && IsFunction(Vocabulary.Jacobian)
            ? Rates.FirstOrDefault(rate => rate.Name == Reference.Of(state)?.Name)
            : null;

    /// <summary>Null unless the reference reads a stage.</summary>
    public Statement? StageOf(Reference? reference) =>
        reference is not null && Find(reference) is { Kind: StatementKind.Stage } stage ? stage : null;

    /// <summary>Null for a subscript that is computed.</summary>
    public SubscriptForm? FormOf(Expression subscript) =>
        SubscriptForm.Of(subscript) is { } form && (form.Index is null || SetOf(form.Index.Name) is not null) ? form : null;

    /// <summary>The indices in some formulas that no sum binds, in the order of their first use.</summary>
    public Expression.Symbol[] FreeIndicesOf(params IEnumerable<Expression?> formulas) =>
        [.. formulas.SelectMany(FreeIndicesIn).DistinctBy(index => index.Name)];

    /// <summary>Null if the name is no index.</summary>
    public string? SetOf(string index) => _setsByIndex.GetValueOrDefault(index)?.Name;

    /// <summary>The set of each of its indices.</summary>
    public string?[] SetsOf(Statement statement) => [.. statement.Indices.Select(index => SetOf(index.Name))];

    private bool IsFunction(string name) =>
        Vocabulary.ReservedFunctions.Contains(name) || (Vocabulary.AllFunctions.Contains(name) && !CanBeCalled(Find(name)));

    private static bool CanBeCalled(Statement? statement) =>
        statement is { Indices: [], Arguments: [_, ..] } or { Kind: StatementKind.Stage } or { IsUnreadable: true };

    private IEnumerable<Expression.Symbol> FreeIndicesIn(Expression? formula) => formula switch
    {
        Expression.Symbol symbol when SetOf(symbol.Name) is not null => [symbol],
        Expression.Call { Arguments: [.. var bound, var body] } call when Vocabulary.IsReduction(call.Function) =>
            FreeIndicesIn(body).ExceptBy(FreeIndicesOf(bound).Select(index => index.Name), index => index.Name),
        Expression.Call { Arguments: [var row, var column, .. var rest] } call when MatrixFunctionOf(call) is not null =>
            FreeIndicesOf(rest).ExceptBy(FreeIndicesOf(row, column).Select(index => index.Name), index => index.Name),
        _ => FreeIndicesOf(formula?.Children() ?? []),
    };

    private void Claim(string name, TextPlace place, string? reasonToRefuse)
    {
        var twice = _lines.TryAdd(name, place.Line) ? null : $"{name} is already declared on line {_lines[name]}. Rename one.";
        if ((twice ?? reasonToRefuse) is { } reason)
        {
            _mistakes.Add(new(place, reason));
        }
    }
}
