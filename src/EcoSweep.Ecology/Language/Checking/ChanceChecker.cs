using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>Checks that random numbers and noise stand only where they have a meaning.</summary>
internal sealed class ChanceChecker(Declarations names, List<ModelMistake> mistakes)
{
    /// <summary>For each helper, measure or random number, the random numbers and noises that it leads to.</summary>
    private readonly Dictionary<Statement, HashSet<Statement>> _sources = [];

    private readonly HashSet<Statement> _followStates = [];

    /// <param name="order">Every formula, each after those that it uses.</param>
    public void Check(IEnumerable<Statement> order)
    {
        foreach (var statement in order)
        {
            HashSet<Statement> all = [];
            foreach (var use in names.ReferencesIn(statement))
            {
                var (reference, stage) = use;
                var used = names.Find(reference);
                if (used is not null && (used.IsState || _followStates.Contains(used)))
                {
                    _followStates.Add(statement);
                }

                if (use.IsInJacobian && SourcesOf(used).FirstOrDefault(_followStates.Contains) is { } drawn)
                {
                    mistakes.Add(statement.MistakeAt(reference.Column, "jacobian cannot follow a state through the draw of "
                        + $"{drawn.Name}. Write its mean as a helper, and take the derivative of that."));
                }

                var sources = SourcesOf(used).Where(source => stage is null || source.Kind == StatementKind.Noise).ToList();

                // A Jacobian is that of the rates without their noise.
                sources.RemoveAll(source => use.IsInJacobian && source.Kind == StatementKind.Noise);
                if (sources.Find(source => WhyNot(source, statement) is not null) is { } refused)
                {
                    var subject = refused == used ? refused.Name : $"{reference.Name} uses {refused.Name}, which";
                    mistakes.Add(statement.MistakeAt(reference.Column, $"{subject} {WhyNot(refused, statement)}"));
                }

                all.UnionWith(sources.Where(source => WhyNot(source, statement) is null));
            }

            _sources[statement] = all;
        }
    }

    private HashSet<Statement> SourcesOf(Statement? used) => used?.Kind switch
    {
        StatementKind.Random or StatementKind.Noise => [used],
        StatementKind.Helper or StatementKind.Measure => _sources.GetValueOrDefault(used, []),
        _ => [],
    };

    private string? WhyNot(Statement source, Statement user)
    {
        if (source.Kind == StatementKind.Noise)
        {
            return user switch
            {
                { Kind: StatementKind.Helper } or { Kind: StatementKind.Rate, IsNext: false } => null,
                { IsNext: true } =>
                    $"is white noise, which needs rates. For generations, write random {source.Name} ~ normal(0, 1).",
                _ => "is white noise, which has no value at a single moment. Only a rate can use it.",
            };
        }

        var isRepeated = source.Draw?.Period is not null;
        return user.Kind switch
        {
            _ when user.IsInput || user.Kind is StatementKind.Requirement or StatementKind.EventTime =>
                "is drawn as the run goes, and this is fixed before it starts. "
                + $"To draw once, write parameter {source.Head} ~ ...",
            StatementKind.StagePlan when isRepeated =>
                "is drawn as a stage goes, and this is fixed before it starts. Leave out every.",
            StatementKind.Rate or StatementKind.Condition or StatementKind.EventRate when !isRepeated && !names.HasGenerations =>
                "has no times at which it is drawn. Add them, as in every 1, or declare white noise with noise.",
            StatementKind.Random when !isRepeated && user.Draw?.Period is not null =>
                $"has no times at which it is drawn. Give it the every of {user.Name}.",
            _ => null,
        };
    }
}
