using System.CommandLine;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Input;
using EcoSweep.Cli.Terminal;
using EcoSweep.Contracts;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Models.Equations;

namespace EcoSweep.Cli.Commands;

internal static class ModelsCommand
{
    public static Command Create()
    {
        var name = new Argument<string?>("NAME")
        {
            Description = "A built-in model or a .model file to describe. Without it, the built-in ones are listed.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var command = new Command("models", "List the models, or show one's parameters, defaults and result columns.") { name };
        command.SetAction(parsed => parsed.GetValue(name) is { } given ? Describe(Find(given)) : List());
        return command;
    }

    private static Model Find(string given)
    {
        if (ModelFile.IsNamedBy(given))
        {
            return ModelFile.Load(given);
        }

        string[] names = [.. Model.All.Select(model => model.Name)];
        return Model.Named(Spelling.Match(given, names)
            ?? throw new BadInputException(
                $"Unknown model {Printable.Quoted(given)}.{Spelling.Hint(given, names)}{ModelFile.AdviceOn(given)}"));
    }

    private static int List()
    {
        TextColumns.Print(Model.All.Select(model => new[] { model.Name, model.Summary }), indent: "");
        Console.Error.WriteLine("\n`ecosweep models NAME` shows one's parameters, defaults and result columns.");
        return ExitCode.Success;
    }

    private static int Describe(Model model)
    {
        Console.WriteLine(Printable.Text($"{model.Name} (revision {model.Revision}): {model.Summary}"));
        var defaults = new Scenario(model);
        Section("Parameters and their defaults", model.Parameters.Where(parameter => defaults.Uses(parameter.Name)).Select(Row));
        Section(
            model is EquationModel ? "Parameters without effect" : "Parameters that take effect only with other settings",
            model.Parameters.Where(parameter => !defaults.Uses(parameter.Name)).Select(Row));
        Section("Columns of runs.csv", model.Measures.Select(Row));
        Section("Columns of species.csv", model.SpeciesColumns.Select(Row));
        Section("Variables of states.csv", (model is EquationModel ? model.StateVariables : []).Select(Row));
        Section("Sources", model.Citations.Select(citation => new[] { citation }));
        return ExitCode.Success;
    }

    private static void Section(string title, IEnumerable<string[]> rows)
    {
        if (rows.ToList() is [_, ..] some)
        {
            Console.WriteLine($"\n{title}");
            TextColumns.Print(some);
        }
    }

    private static string[] Row(Parameter parameter) =>
        [parameter.Name, parameter.Default?.ToString() ?? "-", $"{parameter.Help} ({Takes(parameter)})"];

    private static string[] Row(Column column) =>
        [column.Name, column.Help + (column.Categories.Count > 0 ? $" ({string.Join(", ", column.Categories)})" : "")];

    private static string[] Row(StateVariable variable) =>
        [variable.Name + (variable.Sets.Count > 0 ? $"[{string.Join(", ", variable.Sets)}]" : ""), variable.Label];

    private static string Takes(Parameter parameter) => parameter.Kind switch
    {
        ParameterKind.Flag => "true or false",
        ParameterKind.Choice => string.Join(", ", parameter.Choices)
            + (parameter.FormulaVariables.Count > 0 ? $", or a formula in {string.Join(", ", parameter.FormulaVariables)}" : ""),
        ParameterKind.Count when parameter.IsSet => $"a size {parameter.Range}, or a table",
        _ when parameter.Sets.Count > 0 => $"by {string.Join(", ", parameter.Sets)}; {parameter.Range}",
        ParameterKind.Names => "a list of names",
        ParameterKind.Times => "a list or a range",
        ParameterKind.Count => $"whole, {parameter.Range}",
        ParameterKind.PerSpecies => $"per species, {parameter.Range}",
        ParameterKind.Distribution => $"a number or a distribution, {parameter.Range}",
        _ => parameter.Range.ToString(),
    };
}
