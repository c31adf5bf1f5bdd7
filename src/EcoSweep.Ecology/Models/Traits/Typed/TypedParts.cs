using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Ecology.Randomness;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.Typed;

/// <summary>
/// The growth shape and kernels that a scenario gives as formulas: their names, their mistakes and their terms.
/// </summary>
internal static class TypedParts
{
    /// <summary>The parameters that a formula may name.</summary>
    private static readonly string[] Numbers = ["centre", "theta", "tilt", "omega", "kappa", "hoi_width", "z0"];

    private static readonly string[] Parts = ["growth", "kernel", "hoi"];

    /// <summary>A sweep asks about one formula for each of its cells.</summary>
    private static readonly ConditionalWeakTable<string, IReadOnlySet<string>> NamesIn = [];

    public static bool Mention(Scenario scenario, string name) =>
        Parts.Any(part =>
            scenario.Values.GetValueOrDefault(part) is Value.Formula formula
            && NamesIn
                .GetValue(formula.Text, text => FormulaParser.Parse(text, out _)?.Names ?? new HashSet<string>())
                .Contains(name));

    public static IEnumerable<Problem> Check(Scenario scenario)
    {
        foreach (var (name, amount) in scenario.Constants)
        {
            var isParameter = scenario.Model.FindParameter(name) is { YieldsItsName: false } || scenario.Values.ContainsKey(name);
            if (name is "z" or "y" or "x" or "pi" || isParameter)
            {
                yield return new(name, $"A constant cannot be called '{name}', which already has a meaning. Rename it.");
            }
            else if (!double.IsFinite(amount))
            {
                yield return new(name, $"{name} must be a finite number.");
            }
        }

        foreach (var part in Parts.Where(part => scenario.Find(part) is Value.Formula))
        {
            if (Parse(scenario, part, out var error) is null)
            {
                yield return new(part, $"In the {part} formula: {error!.Message}")
                {
                    FormulaColumn = error.Column,
                    Misspelling = error.Misspelling,
                };
            }

            // Each pair or triple of species keeps a polynomial.
            var most = part == "kernel" ? 1000 : 100;
            if (part != "growth" && StartingSpecies.CountIn(scenario) > most)
            {
                yield return new(part, $"A {part} formula takes at most {most} species.");
            }
        }
    }

    public static CompiledFormula? Compile(Scenario scenario, string part) =>
        scenario.Find(part) is Value.Formula
            ? Compiler.Compile(
                OfOffsets(Parse(scenario, part, out _)!, Variables(scenario, part), scenario.Number("centre")),
                Variables(scenario, part),
                name => scenario.Constants.TryGetValue(name, out var amount) ? amount : scenario.Number(name))
            : null;

    public static Term Interaction(Workspace workspace, int capacity, CompiledFormula formula, string part) =>
        Direction.OfSteps(formula.Steps)[^1] is { } weights
            ? new LineInteraction(workspace, capacity, formula, part, weights)
            : formula.Variables == 2 ? new GridInteraction(workspace, capacity, formula, new GeneralInteraction(formula, part))
            : new GeneralInteraction(formula, part);

    /// <summary>A formula names traits on the user's scale, and the equations hold their offsets from the centre.</summary>
    private static Expression OfOffsets(Expression part, IReadOnlyList<string> traits, double centre) => part switch
    {
        _ when centre == 0 => part,
        Expression.Symbol trait when traits.Contains(trait.Name) =>
            new Expression.Operator("+", trait, new Expression.Literal(centre)),
        Expression.Operator applied =>
            applied with { Operands = Array.ConvertAll(applied.Operands, next => OfOffsets(next, traits, centre)) },
        Expression.Call call =>
            call with { Arguments = Array.ConvertAll(call.Arguments, next => OfOffsets(next, traits, centre)) },
        _ => part,
    };

    private static IReadOnlyList<string> Variables(Scenario scenario, string part) =>
        scenario.Model.FindParameter(part)!.FormulaVariables;

    private static Expression? Parse(Scenario scenario, string part, out FormulaError? error) =>
        FormulaParser.Parse(
            ((Value.Formula)scenario.Find(part)!).Text,
            [.. Variables(scenario, part), .. Numbers, .. scenario.Constants.Keys],
            out error);
}
