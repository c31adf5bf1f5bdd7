using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>Finds the parameters that only enter the defaults of other inputs, and so do nothing once those are given.</summary>
internal sealed class DefaultUses
{
    private readonly Declarations _names;
    private readonly HashSet<Statement> _alwaysNeeded;
    private readonly Dictionary<Statement, HashSet<Statement>> _inDefaultOf;

    public DefaultUses(CheckedModel model)
    {
        _names = model.Names;
        var results = _names.All.Where(statement => statement.Kind is StatementKind.Measure or StatementKind.Peaks);
        _alwaysNeeded = InputsIn([.. _names.Rates, .. _names.Requirements, .. _names.InnerFormulas, .. results]);
        _alwaysNeeded.UnionWith(model.Inputs.Where(input => input.IsState));
        _inDefaultOf = model.Inputs.ToDictionary(input => input, input => InputsIn([input]));
    }

    /// <summary>The inputs whose defaults use a parameter, if it has no other use and none of those defaults is needed.</summary>
    public List<Statement>? Replaced(string parameter, Func<Statement, bool> isGiven) =>
        _names.Find(parameter) is { IsInput: true } input && !IsNeeded(input, isGiven) ? [.. UsersOf(input)] : null;

    private IEnumerable<Statement> UsersOf(Statement input) =>
        _inDefaultOf.Where(user => user.Value.Contains(input)).Select(user => user.Key);

    private bool IsNeeded(Statement input, Func<Statement, bool> isGiven)
    {
        var seen =
            Reachable.From([input], used => _alwaysNeeded.Contains(used) ? [] : UsersOf(used).Where(user => !isGiven(user)));
        return _alwaysNeeded.Contains(input) || seen.Overlaps(_alwaysNeeded);
    }

    /// <summary>Those that these formulas name, themselves or through helpers.</summary>
    private HashSet<Statement> InputsIn(Statement[] formulas)
    {
        var named = Reachable.From(formulas, statement => statement.IsInput && !formulas.Contains(statement)
            ? []
            : _names.ReferencesIn(statement).Select(each => _names.Find(each.Reference)).OfType<Statement>());
        named.RemoveWhere(statement => !statement.IsInput);
        return named;
    }
}
