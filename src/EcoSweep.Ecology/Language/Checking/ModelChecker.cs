using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Checking;

/// <summary>A model in which nothing is wrong.</summary>
/// <param name="Source">Its text.</param>
/// <param name="Names">What its names stand for.</param>
/// <param name="Order">Its statements, each after those that it uses.</param>
internal sealed record CheckedModel(ModelSource Source, Declarations Names, IReadOnlyList<Statement> Order)
{
    /// <summary>Its parameters and states, in that order.</summary>
    public IReadOnlyList<Statement> Inputs { get; } = [.. Order.Where(statement => statement.IsInput)];

    /// <summary>Each after those that its arguments use.</summary>
    public required IReadOnlyList<ModelDraw> Draws { get; init; }

    /// <summary>For each requirement, the last stage that it reads; null if it reads none.</summary>
    public required IReadOnlyList<Statement?> StagesRequired { get; init; }
}

/// <summary>Finds every mistake that a model's text can have, whatever the sizes of its sets.</summary>
internal static class ModelChecker
{
    /// <exception cref="ModelMistakesException">There are any.</exception>
    public static CheckedModel Check(string text, string file)
    {
        try
        {
            return CheckAsSpelled(text, file);
        }
        catch (ModelMistakesException) when (PastedLetters.AsDeclared(text) is var respelled && respelled != text)
        {
            return CheckAsSpelled(respelled, file);
        }
    }

    private static CheckedModel CheckAsSpelled(string text, string file)
    {
        List<ModelMistake> mistakes = [];
        var source = ModelSource.Parse(text, mistakes) ?? throw new ModelMistakesException(file, mistakes);
        var names = new Declarations(source, mistakes);
        foreach (var statement in source.Statements.Where(each => each.Kind != StatementKind.Set).Concat(names.InnerFormulas))
        {
            new StatementChecker(statement, names, mistakes).Check();
        }

        mistakes.AddRange(names.Changes.SelectMany(each => new ChangeChecker(each, names).Mistakes()));
        CheckRates(source, names, mistakes);
        if (names.OfKind(StatementKind.Set).ElementAtOrDefault(ModelLimits.Sets) is { } surplus)
        {
            mistakes.Add(new(surplus.Place, $"A model may have at most {ModelLimits.Sets} sets."));
        }

        if (mistakes.Count == 0 && !names.HasState && NeedsState(names))
        {
            mistakes.Add(new(new(1, 1), "The model has no state. Declare one, as in density N = 1, and give it a rate."));
        }

        var order = new Dependencies(names, mistakes).Order;
        var stages = new StageChecker(names, mistakes);
        stages.Check(order);
        new ChanceChecker(names, mistakes).Check(order);
        return mistakes.Count == 0
            ? new(source, names, order)
            {
                Draws = [.. order.Where(statement => statement.Draw is not null).Select(statement => new ModelDraw(statement))],
                StagesRequired = [.. names.Requirements.Select(stages.LastReadBy)],
            }
            : throw new ModelMistakesException(
                file, [.. mistakes.Distinct().OrderBy(mistake => (mistake.Place.Line, mistake.Place.Column))]);
    }

    /// <summary>A model that only draws and measures needs none.</summary>
    private static bool NeedsState(Declarations names) =>
        names.Events is not []
        || names.All.Any(statement => statement.Kind is StatementKind.Stage or StatementKind.Peaks or StatementKind.Noise)
        || !names.All.Any(statement => statement.Kind == StatementKind.Measure || statement is { IsInput: true, Draw: not null });

    private static void CheckRates(ModelSource source, Declarations names, List<ModelMistake> mistakes)
    {
        List<Statement> states = [.. names.All.Where(statement => statement.IsState)];
        foreach (var rate in names.Rates)
        {
            if (FaultOf(rate, names, states) is { } fault)
            {
                mistakes.Add(new(rate.Place, fault));
            }
        }

        foreach (var random in names.HasGenerations ? names.Events.Where(each => each.Kind == EventKind.AtRate) : [])
        {
            mistakes.Add(new(random.Trigger.Place, "Generations have no time between them for an event at a rate. "
                + "Write random happens ~ bernoulli(p), and use that in next."));
        }

        if (source.Statements.Any(each => each is { IsUnreadable: true, Kind: StatementKind.Event or StatementKind.Stage }))
        {
            return;
        }

        foreach (var state in states.Where(state => names.Rates.All(rate => rate.Name != state.Name) && !names.IsChanged(state)))
        {
            mistakes.Add(new(state.Place, names.HasGenerations
                ? $"{state.Name} has no next value. Add next {state.Head} = ..."
                : $"{state.Name} has no rate. Add d{state.Head}/dt = ..."));
        }
    }

    private static string? FaultOf(Statement rate, Declarations names, List<Statement> states)
    {
        if (names.Find(rate.Name) is not { IsState: true } state)
        {
            var hint = ModelMistake.Hint(rate.Name, states.Select(known => known.Name));
            return $"{rate.Name} is no density or variable.{(hint == "" ? " Declare it as one." : hint)}";
        }

        var first = names.Rates.First(other => other.Name == rate.Name);
        if (first != rate)
        {
            return $"{rate.Name} already has a {(first.IsNext ? "next value" : "rate")} on line {first.Place.Line}. Keep one.";
        }

        if (rate.IsNext != names.Rates[0].IsNext && !rate.IsUnreadable && !names.Rates[0].IsUnreadable)
        {
            return "A model has rates or next values, and not both. "
                + "For seasons within a year, use rates and an event with every.";
        }

        var (given, wanted) = (names.SetsOf(rate), names.SetsOf(state));
        var canCompare = !rate.IsUnreadable && !state.IsUnreadable && !given.Concat(wanted).Contains(null);
        return canCompare && !given.SequenceEqual(wanted)
            ? "A rate has indices of the same sets as its state. "
                + $"Write {(rate.IsNext ? $"next {state.Head}" : $"d{state.Head}/dt")}."
            : null;
    }
}
