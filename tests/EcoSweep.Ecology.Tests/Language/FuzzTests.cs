using System.Text.RegularExpressions;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Tests.Language;

public class FuzzTests
{
    private static readonly string[] Folders = ["campaigns", "tests/Support/experiments", "tests/Support/models"];

    private static readonly string[] Extras =
    [
        "[", "]", "(", ")", ",", "=", "~", "\n", "\n ", "#", "/dt", "t", "pi", "0", "1e999", "-", "^", "sum", "count", "start",
        "derivative", "average", "normal", "set", "measure", ":", "\0", "\ud800", "é", "\u2028", "\t", "99999999999",
        "->", "at", "every", "when", "from", "resource", "time_sd", "first_time",
        "stage", "for", "in", "turn", "peaks", "lyapunov",
        "next", "random", "noise", "require", "rate", "poisson", "pick", "multinormal", "sample",
    ];

    [Fact]
    public void Damaged_models_are_refused_with_places_in_their_text_or_else_run() => Fuzz(seed: 1, trials: 600);

    [Fact]
    [Trait("Group", "Slow")]
    public void So_are_many_more() => Fuzz(seed: 2, trials: 8000);

    private static void Fuzz(int seed, int trials)
    {
        var random = new Random(seed);
        var page = File.ReadAllText(Repository.File("docs/reference/experiments.md"));
        var originals = Folders.SelectMany(folder => Directory.GetFiles(Repository.File(folder), "*.model").Order())
            .Select(File.ReadAllText)
            .Append(Regex.Match(page, "(?s)model\"\\n(.*?)```").Groups[1].Value)
            .Select(
                text => Regex.Matches(Regex.Replace(text, " *#.*", ""), @"[\w.]+|\s+|.").Select(token => token.Value).ToArray())
            .ToArray();
        var accepted = 0;
        for (var trial = 0; trial < trials; trial++)
        {
            var text = Damaged([.. originals[trial % originals.Length]], random);
            var error = Record.Exception(() => accepted += TryRun(text) ? 1 : 0);
            Assert.True(error is null, $"{error}\n{text}");
        }

        Assert.InRange(accepted, trials / 50, trials / 2);
    }

    private static string Damaged(List<string> tokens, Random random)
    {
        for (var change = random.Next(1, 3); change > 0; change--)
        {
            var at = random.Next(tokens.Count);
            var other = tokens[random.Next(tokens.Count)];
            tokens[at] = random.Next(4) switch
            {
                0 => "",
                1 => other,
                2 => tokens[at] + other,
                _ => Extras[random.Next(Extras.Length)],
            };
        }

        return string.Concat(tokens);
    }

    private static bool TryRun(string text)
    {
        try
        {
            var model = Model.FromEquations(text);
            var needed = model.Parameters.Where(
                parameter => parameter.IsSet || parameter.Help.EndsWith("given", StringComparison.Ordinal));
            var scenario = needed.Aggregate(new Scenario(model), (all, parameter) => all.With(parameter.Name, 3))
                .With("end_time", 1).With("max_steps", 20);
            scenario = model.FindParameter("max_tries") is null ? scenario : scenario.With("max_tries", 20);
            var outcome = scenario.Check().Count == 0 ? scenario.Solve() : null;
            return outcome is not null;
        }
        catch (ModelMistakesException error)
        {
            var lines = text.Split(["\r\n", "\r", "\n"], StringSplitOptions.None);
            Assert.NotEmpty(error.Mistakes);
            Assert.All(
                error.Mistakes, mistake => Assert.InRange(mistake.Place.Column, 1, lines[mistake.Place.Line - 1].Length + 1));
            return false;
        }
    }
}
