using EcoSweep.Ecology.Randomness;
using EcoSweep.Ecology.Simulation.Recording;

namespace EcoSweep.Ecology;

/// <summary>Checks a scenario against what its model declares.</summary>
internal static class ScenarioCheck
{
    public static List<Problem> Problems(Scenario scenario)
    {
        List<Problem> problems = [];
        foreach (var (name, value) in scenario.Values)
        {
            var problem = scenario.Model.FindParameter(name) is { } parameter
                ? Check(parameter, value)
                : Unknown(scenario.Model, name);
            if (problem is not null)
            {
                problems.Add(problem);
            }
            else if (value is Value.Members members)
            {
                problems.AddRange(CheckTable(scenario.Model, name, members.Table));
            }
        }

        if (scenario.Species is { } table)
        {
            problems.AddRange(CheckTable(scenario.Model, "species", table));
        }

        if (problems.Count == 0)
        {
            problems.AddRange(scenario.Model.Check(scenario));
            problems.AddRange(RecordTimes.Check(scenario));
        }

        return problems;
    }

    /// <summary>What is wrong with one value on its own, if anything.</summary>
    public static Problem? Check(Parameter parameter, Value value)
    {
        var (name, kind) = (parameter.Name, parameter.Kind);
        var isDrawn = kind is ParameterKind.PerSpecies or ParameterKind.Distribution or ParameterKind.Array;
        return value switch
        {
            Value.Number number when kind == ParameterKind.Count && !double.IsInteger(number.Amount) => WrongKind(
                parameter,
                value),
            Value.Number number when kind is not (ParameterKind.Choice or ParameterKind.Flag or ParameterKind.Names) => InRange(
                parameter,
                number.Amount),
            Value.Flag when kind == ParameterKind.Flag => null,
            Value.Formula when parameter.FormulaVariables.Count > 0 => null,
            Value.Choice choice when kind == ParameterKind.Choice => parameter.Choices.Contains(choice.Name)
                ? null
                : WrongKind(parameter, value) with
                {
                    Misspelling = (choice.Name, parameter.Choices),
                },
            Value.Uniform range when isDrawn => InRange(parameter, range.From, range.To) ?? InOrder(name, range.From, range.To),
            Value.LogUniform { From: <= 0 } when isDrawn => new(name, $"{name}: log_uniform needs bounds above 0."),
            Value.LogUniform range when isDrawn => InRange(parameter, range.From, range.To)
                ?? InOrder(name, range.From, range.To),
            Value.Normal normal when isDrawn => Bounds.NonNegative.Contains(normal.StandardDeviation)
                ? InRange(parameter, normal.Mean)
                : new(name, $"{name}: normal takes [mean, standard deviation], and the second must be at least 0."),
            Value.Distribution named when isDrawn =>
                named.Fault(parameter.Range) is { } fault ? new(name, $"{name}: {fault}.") : null,
            Value.Spaced range when kind == ParameterKind.PerSpecies => InRange(parameter, range.From, range.To),
            Value.List list when kind == ParameterKind.PerSpecies => InRange(parameter, list.Amounts.AsSpan()),
            Value.List list when kind == ParameterKind.Times => InRange(parameter, list.Amounts.AsSpan()),
            Value.NameList or Value.Choice when kind == ParameterKind.Names => null,
            Value.Members when parameter.IsSet => null,
            Value.Array array when parameter.Sets.Count > 0 => CheckArray(parameter, array),
            _ => WrongKind(parameter, value),
        };
    }

    private static Problem? CheckArray(Parameter parameter, Value.Array array)
    {
        var name = parameter.Name;
        if (array.Sizes.Count != parameter.Sets.Count)
        {
            return new(name, $"{name} has {parameter.Sets.Count} indices, and its array has {array.Sizes.Count} axes.");
        }

        var namesFit = array.Sizes.Index().All(axis => array.NamesOf(axis.Index) is not { } names
            || (names.Count == axis.Item && names.Distinct().Count() == names.Count));
        if (!namesFit || array.Sizes.Any(size => size < 1) || array.Sizes.Aggregate(1.0, (a, b) => a * b) != array.Amounts.Count)
        {
            return new(name, $"The array of {name} needs as many numbers, and as many different names, as its sizes say.");
        }

        return array.Listed.Where(amount => !double.IsNaN(amount) && !parameter.Range.Contains(amount))
            .Select(amount => InRange(parameter, amount)).FirstOrDefault();
    }

    private static IEnumerable<Problem> CheckTable(Model model, string set, SpeciesTable table)
    {
        if (model.FindParameter(set) is not { Kind: ParameterKind.Count } species)
        {
            yield return new(set, $"Model {model.Name} takes no {set} table.");
            yield break;
        }

        if (InRange(species, table.Names.Count) is { } size)
        {
            yield return size;
        }

        foreach (var (name, amounts) in table.Columns)
        {
            if (model.FindParameter(name) is not { } parameter || !parameter.IsColumnOf(set))
            {
                yield return new(name, $"Model {model.Name} has no per-{set} parameter '{name}'.");
                continue;
            }

            if (amounts.Count != table.Names.Count)
            {
                yield return new(name, $"{name} has {amounts.Count} numbers for {table.Names.Count} {set}.");
            }

            for (var row = 0; row < amounts.Count; row++)
            {
                if (!double.IsNaN(amounts[row]) && InRange(parameter, amounts[row]) is { } problem)
                {
                    yield return set == "species"
                        ? problem with { SpeciesRow = row }
                        : new(set, $"In the table of {set}, for {table.Names.ElementAtOrDefault(row)}: {problem.Message}");
                }
            }
        }
    }

    private static Problem Unknown(Model model, string name) =>
        new(name, $"Model {model.Name} has no parameter '{name}'.")
        {
            Misspelling = (name, [.. model.Parameters.Select(parameter => parameter.Name)]),
        };

    private static Problem? InRange(Parameter parameter, params ReadOnlySpan<double> amounts)
    {
        foreach (var amount in amounts)
        {
            if (!parameter.Range.Contains(amount))
            {
                return new(parameter.Name, $"{parameter.Name} must be {parameter.Range}, not {Value.Spell(amount)}.");
            }
        }

        return null;
    }

    private static Problem? InOrder(string name, double from, double to) =>
        from <= to ? null : new(name, $"{name}: put the lower bound first, as in [{Value.Spell(to)}, {Value.Spell(from)}].");

    private static Problem WrongKind(Parameter parameter, Value value)
    {
        var expected = parameter.Kind switch
        {
            ParameterKind.Number => "one number",
            ParameterKind.Count => "a whole number",
            ParameterKind.Flag => "true or false",
            ParameterKind.Choice => "one of "
                + string.Join(", ", parameter.Choices.Select(choice => $"\"{choice}\""))
                + (parameter.FormulaVariables.Count > 0 ? ", or { formula = \"...\" }" : ""),
            ParameterKind.Distribution => "a number, or a distribution such as uniform or normal",
            ParameterKind.Array => "a number, a distribution such as uniform or normal, or { file = \"...\" }",
            ParameterKind.Names => "a list of names in quotes, such as [\"N\", \"biomass\"]",
            ParameterKind.Times => "a list of times, or a range such as { from = 0, to = 100, count = 11 }",
            _ => "a number, a list with one for each species, or uniform, normal, log_uniform or spaced",
        };
        return new(parameter.Name, $"{parameter.Name} must be {expected}, not {value}.") { IsWrongKind = true };
    }
}
