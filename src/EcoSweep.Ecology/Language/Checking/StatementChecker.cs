using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>Checks the names, indices and arguments in one statement.</summary>
internal sealed class StatementChecker(Statement statement, Declarations names, List<ModelMistake> mistakes)
{
    /// <summary>The indices and the other local names that are in scope, the innermost last.</summary>
    private readonly List<string> _scope = [];

    public void Check()
    {
        if (statement.Indices.Count > ModelLimits.Indices)
        {
            Report(statement.Indices[ModelLimits.Indices].Column, $"The limit is {ModelLimits.Indices} indices.");
        }

        if (statement is { Kind: not StatementKind.Helper, Arguments: [var first, ..] })
        {
            Report(first.Column, "Only a helper takes arguments. Indices stand in square brackets.");
        }

        foreach (var index in statement.Indices)
        {
            BindIndex(index);
        }

        foreach (var argument in statement.Arguments)
        {
            BindName(argument.Name, argument.Column);
        }

        foreach (var formula in statement.Body is null ? [] : statement.Formulas)
        {
            Check(formula);
        }

        if (statement.Draw is not null)
        {
            CheckDraw();
        }
    }

    private void CheckDraw()
    {
        if (new DrawChecker(statement, names).Mistake() is { } mistake)
        {
            mistakes.Add(mistake);
            return;
        }

        foreach (var argument in new ModelDraw(statement).Arguments)
        {
            new StatementChecker(argument, names, mistakes).Check();
        }
    }

    private void Check(Expression expression)
    {
        switch (expression)
        {
            case Expression.Binding binding:
                Report(binding.Column, "Only derivative and average give a value a new name. Write == to compare.");
                break;
            case Expression.Symbol symbol when _scope.Contains(symbol.Name) || symbol.Name == Vocabulary.Time:
                break;
            case Expression.Call call when names.IsFunction(call):
                CheckFunction(call);
                break;
            case Expression.Call call when names.StatisticOf(Reference.Of(call)) is { } kind:
                Report(call.Column, FormulaParser.CheckArity(call, Vocabulary.ArityOf(kind))?.Message);
                Array.ForEach(call.Arguments, Check);
                break;
            default:
                CheckParts(expression);
                break;
        }
    }

    private void CheckParts(Expression expression)
    {
        var reference = Reference.Of(expression);
        if (reference is not null)
        {
            CheckReference(reference, isCall: expression is Expression.Call);
        }

        Array.ForEach(reference?.Arguments ?? expression.Children(), Check);
    }

    private void CheckFunction(Expression.Call call)
    {
        var outerScope = _scope.Count;
        switch (call.Function, call.Arguments)
        {
            case (var function, [_, _, ..] arguments)
                when Vocabulary.IsReduction(function) && arguments[..^1].All(index => index is Expression.Symbol):
                Array.ForEach(arguments[..^1], index => BindIndex((Expression.Symbol)index));
                Check(arguments[^1]);
                break;
            case (Vocabulary.Count, [Expression.Symbol set]):
                CheckSet(set);
                break;
            case (Vocabulary.Derivative, [Expression.Binding { Sign: '=' } point, var body]):
                CheckBinding(point, [point.Value], body);
                break;
            case (Vocabulary.Average, [Expression.Binding { Sign: '~' } draw, var body])
                when draw.Value is Expression.Call { Function: Vocabulary.Normal, Arguments: [_, _] moments }:
                CheckBinding(draw, moments, body);
                break;
            case (_, [Expression.Symbol row, Expression.Symbol column, var entry, .. { Length: <= 1 } condition])
                when names.MatrixFunctionOf(call) is not null:
                CheckMatrix(row, column, entry, condition.FirstOrDefault());
                break;
            case (Vocabulary.Jacobian, [var first, var second] states) when Array.TrueForAll(states, IsState):
                Check(first);
                Check(second);
                var hasNoRate = names.DifferentiatedBy(call) is null && names.Find(Reference.Of(first)!) is not null;
                Report(call.Column, hasNoRate ? $"{Reference.Of(first)!.Name} has no rate to differentiate." : null);
                break;
            case (Vocabulary.Start, [var value]):
                Check(value);
                break;
            case (_, var arguments) when Functions.Arities.TryGetValue(call.Function, out var arity):
                Report(call.Column, FormulaParser.CheckArity(call, arity)?.Message);
                Array.ForEach(arguments, Check);
                break;
            default:
                Report(call.Column, $"Write {Usage(call.Function)}.");
                break;
        }

        _scope.RemoveRange(outerScope, _scope.Count - outerScope);
    }

    private static string Usage(string function) => function switch
    {
        Vocabulary.Count => "count(SET)",
        Vocabulary.Derivative => "derivative(z = VALUE, FORMULA in z)",
        Vocabulary.Average => "average(x ~ normal(MEAN, SD), FORMULA in x)",
        Vocabulary.Start => "start(FORMULA)",
        Vocabulary.Minimum or Vocabulary.Maximum => $"{function}(INDEX, FORMULA), or for two values {function[..3]}(a, b)",
        Vocabulary.Jacobian => "jacobian(N[i], u[j]), with two states. For any other formula there is derivative",
        _ when Vocabulary.MatrixFunctions.ContainsKey(function) =>
            $"{function}(i, j, M[i, j]), with two indices of one set. A condition on i may follow",
        _ => $"{function}(INDEX, FORMULA), with the indices first",
    };

    /// <summary>An unknown name passes, and gets its own message.</summary>
    private bool IsState(Expression formula) => Reference.Of(formula) is { Arguments: [] } reference
        && !_scope.Contains(reference.Name)
        && reference.Name != Vocabulary.Time
        && names.Find(reference) is null or { IsState: true };

    private void CheckMatrix(Expression.Symbol row, Expression.Symbol column, Expression entry, Expression? condition)
    {
        BindIndex(row);
        BindIndex(column);
        if (names.SetOf(row.Name) is { } rows && names.SetOf(column.Name) is { } columns && rows != columns)
        {
            Report(column.Column, $"A square matrix has two indices of one set, and these are of {rows} and {columns}.");
        }

        Check(entry);
        if (condition is null)
        {
            return;
        }

        Check(condition);
        if (Array.Find(names.FreeIndicesOf(condition), index => index.Name == column.Name) is { } misplaced)
        {
            Report(misplaced.Column, $"The condition keeps a member's row and column together. Write it with {row.Name} alone.");
        }
    }

    /// <summary>Helpers do not see the new name, so one that a declaration has too would silently mean two things.</summary>
    private void CheckBinding(Expression.Binding binding, Expression[] values, Expression body)
    {
        Array.ForEach(values, Check);
        if (names.Find(binding.Name) is { Indices: [], Arguments: [] } declared)
        {
            Report(binding.Column, $"{binding.Name} is already declared on line {declared.Place.Line}. Choose a new name here.");
        }
        else if (!body.Names.Contains(binding.Name))
        {
            Report(
                binding.Column, $"The formula does not use {binding.Name}. Pass it to a helper, as in fitness({binding.Name}).");
        }

        BindName(binding.Name, binding.Column);
        Check(body);
    }

    private void CheckReference(Reference reference, bool isCall)
    {
        var (name, column, subscripts, arguments) = reference;
        var declared = names.Find(name);
        if (declared is null)
        {
            Report(column, ExplainUnknown(name, isCall));
        }
        else if (declared.Kind == StatementKind.Set)
        {
            Report(column, $"{name} is a set. For its size, write count({name}).");
        }
        else if (declared.Kind == StatementKind.Peaks)
        {
            Report(column, $"{name} is a list of peaks, and no number. For the highest, write time_max.");
        }
        else if (!declared.IsUnreadable && (subscripts.Length, arguments.Length) != ShapeOf(declared))
        {
            var wanted = declared.Arguments is [] ? "" : $"({string.Join(", ", declared.Arguments.Select(each => each.Name))})";
            Report(column, declared.Kind == StatementKind.Stage
                ? $"{name} is a stage. To read a formula at its end, write {declared.Head}(FORMULA)."
                : $"Line {declared.Place.Line} declares {declared.Head}{wanted}. Give as many indices and arguments.");
        }
        else
        {
            foreach (var (subscript, set) in subscripts.Zip(names.SetsOf(declared)))
            {
                CheckSubscript(reference, subscript, set);
            }
        }
    }

    private static (int Indices, int Arguments) ShapeOf(Statement declared) =>
        (declared.Indices.Count, declared.Kind == StatementKind.Stage ? 1 : declared.Arguments.Count);

    private string? ExplainUnknown(string name, bool isCall)
    {
        if (_scope.Contains(name) || name == Vocabulary.Time)
        {
            return $"{name} is one number, and takes no brackets. Write * to multiply.";
        }

        if (names.SetOf(name) is not null)
        {
            return $"The index {name} has no value here. " + statement.Kind switch
            {
                StatementKind.Requirement => $"To require it of every member, write minimum({name}, CONDITION).",
                StatementKind.Change => "Sum over it, or add it to the indices left of ->.",
                StatementKind.Argument => "Sum over it, or add it to the indices left of ~.",
                StatementKind.EventTime => "All members are drawn at the same times.",
                _ => "Sum over it, or add it to the indices left of =.",
            };
        }

        if (Vocabulary.Statistics.ContainsKey(name))
        {
            return name == Vocabulary.Lyapunov
                ? $"Write {name}(), with empty round brackets."
                : $"{name} needs a formula in round brackets, as in {name}(N).";
        }

        if (ForeignSpellings.ForUnknown(name, isCall) is { } advice)
        {
            return advice;
        }

        var functions = Vocabulary.AllFunctions.Concat(Vocabulary.Statistics.Keys);
        var known = names.All.Select(other => other.Name).Concat(isCall ? functions : _scope);
        var hint = ModelMistake.Hint(name, known);
        return $"Unknown {(isCall ? "function" : "name")} '{name}'.{(hint == "" ? " Declare it." : hint)}";
    }

    private void CheckSubscript(Reference reference, Expression subscript, string? wanted)
    {
        switch (SubscriptForm.Of(subscript))
        {
            case null when subscript.Parts().All(part => part is Expression.Literal or Expression.Operator):
                Report(reference.Column, "A member's position is a whole number, from 1 to the size of its set.");
                break;
            case null:
            case { Index.Name: var name } when IsValue(name):
                Check(subscript);
                break;
            case { IsNumber: true, Offset: < 1 }:
                Report(reference.Column, "Members are counted from 1.");
                break;
            case { Index: { } index } when names.SetOf(index.Name) is null:
                ReportUnknownIndex(index);
                break;
            case { Index: { } index } when !_scope.Contains(index.Name):
                Report(index.Column, ExplainUnknown(index.Name, isCall: false));
                break;
            case { Index: { } index } when wanted is not null && names.SetOf(index.Name) != wanted:
                Report(index.Column, $"{index.Name} ranges over {names.SetOf(index.Name)}, and here {reference.Name} takes an "
                    + $"index of {wanted}.");
                break;
            case { CountedSet: { } set } when wanted is not null && set.Name != wanted:
                Report(set.Column, $"Here {reference.Name} takes a member of {wanted}. Its last is count({wanted}).");
                break;
        }
    }

    private bool IsValue(string name) =>
        names.SetOf(name) is null && (name == Vocabulary.Time || _scope.Contains(name) || names.Find(name) is not null);

    private void CheckSet(Expression.Symbol set)
    {
        if (names.Find(set.Name) is not { Kind: StatementKind.Set })
        {
            var sets = names.OfKind(StatementKind.Set).Select(known => known.Name);
            Report(set.Column, $"count takes the name of a set, and {set.Name} is none.{ModelMistake.Hint(set.Name, sets)}");
        }
    }

    private void BindIndex(Expression.Symbol index)
    {
        if (names.SetOf(index.Name) is not { } set)
        {
            ReportUnknownIndex(index);
        }
        else if (_scope.Contains(index.Name))
        {
            Report(
                index.Column, $"The index {index.Name} is already in use here. Take another index of {set}, or add one to it.");
        }

        _scope.Add(index.Name);
    }

    private void BindName(string name, int column)
    {
        if (_scope.Contains(name) || name is Vocabulary.Time or "pi" || names.SetOf(name) is not null)
        {
            Report(column, $"{name} already has a meaning here. Choose another name.");
        }

        _scope.Add(name);
    }

    private void ReportUnknownIndex(Expression.Symbol index)
    {
        var known = string.Join(", ", names.IndexNames);
        var advice = known == "" ? $"Declare it, as in set species: {index.Name}" : $"The sets declare {known}.";
        Report(index.Column, names.HasUnreadableSet ? null : $"{index.Name} is no index. {advice}");
    }

    private void Report(int column, string? message)
    {
        if (message is not null)
        {
            mistakes.Add(statement.MistakeAt(column, message));
        }
    }
}
