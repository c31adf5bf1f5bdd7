using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>
/// Orders declarations by what they use. It finds circles, defaults and times that would change during a run, and statistics
/// that would be needed before it is over.
/// </summary>
internal sealed class Dependencies
{
    private readonly Declarations _names;
    private readonly List<ModelMistake> _mistakes;
    private readonly List<Statement> _order = [];
    private readonly List<Statement> _path = [];

    /// <summary>For each finished statement, a state or the time that it uses, if any.</summary>
    private readonly Dictionary<Statement, string?> _changingPart = [];

    /// <summary>For each finished helper or measure that uses a statistic over time, its name.</summary>
    private readonly Dictionary<Statement, string> _statistics = [];

    public Dependencies(Declarations names, List<ModelMistake> mistakes)
    {
        _names = names;
        _mistakes = mistakes;
        foreach (var statement in names.All.Concat(names.Rates).Concat(names.Requirements).Concat(names.InnerFormulas))
        {
            Visit(statement);
        }
    }

    public IReadOnlyList<Statement> Order => _order;

    private void Visit(Statement statement)
    {
        if (_changingPart.ContainsKey(statement))
        {
            return;
        }

        _path.Add(statement);
        string? changing = null;
        foreach (var (reference, stage) in _names.ReferencesIn(statement))
        {
            var found = Follow(statement, reference);

            // What is read of a stage is a constant once that has run.
            if (stage is not null)
            {
                continue;
            }

            if (found is not null && changing is null && WhyConstant(statement, found) is { } reason)
            {
                _mistakes.Add(statement.MistakeAt(reference.Column, reason));
            }

            changing ??= found;
            FollowStatistic(statement, reference);
        }

        _path.RemoveAt(_path.Count - 1);
        _changingPart[statement] = statement.Kind == StatementKind.Parameter ? null : changing;
        _order.Add(statement);
    }

    private void FollowStatistic(Statement statement, Reference reference)
    {
        var isOwn = _names.StatisticOf(reference) is not null;
        var statistic = isOwn ? reference.Name : _names.Find(reference) is { } used ? _statistics.GetValueOrDefault(used) : null;
        if (statistic is null)
        {
            return;
        }

        if (statement.Kind is StatementKind.Helper or StatementKind.Measure)
        {
            _statistics[statement] = statistic;
            return;
        }

        var subject = isOwn ? statistic : $"{reference.Name} uses {statistic}, which";
        _mistakes.Add(statement.MistakeAt(
            reference.Column,
            $"{subject} is known only after the run, so only a measure can use it. For a running total, add a variable."));
    }

    private static string? WhyConstant(Statement statement, string changing) => statement.Kind switch
    {
        StatementKind.Parameter =>
            $"A parameter stays constant, so its default cannot use {changing}. Make {statement.Name} a helper.",
        StatementKind.EventTime =>
            $"An event's times are fixed at the start, so they cannot use {changing}. Write the event with when.",
        StatementKind.StagePlan =>
            $"A stage's origin and length are fixed before it starts, so they cannot use {changing}. Read an earlier stage.",
        _ => null,
    };

    /// <returns>A state or the time that the reference leads to, if any.</returns>
    private string? Follow(Statement statement, Reference reference)
    {
        if (_names.Find(reference) is not { } used)
        {
            return reference.Name == Vocabulary.Time ? reference.Name : null;
        }

        if (_path.IndexOf(used) is >= 0 and var start)
        {
            var circle = string.Join(" uses ", _path.Skip(start).Append(used).Select(Describe));
            var advice = _path.Skip(start).Count(each => each.IsSolved) > 1
                ? " To solve for several unknowns together, make them the members of a set."
                : "";
            _mistakes.Add(statement.MistakeAt(reference.Column, $"Nothing may depend on itself, but {circle}.{advice}"));
            return null;
        }

        Visit(used);
        return used.IsState ? used.Name : _changingPart[used];
    }

    private static string Describe(Statement statement) => statement.IsState ? $"the start of {statement.Name}" : statement.Name;
}
