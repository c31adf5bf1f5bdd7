using System.Collections.Concurrent;
using EcoSweep.Campaigns.Encodings;
using EcoSweep.Contracts;
using EcoSweep.Ecology;
using EcoSweep.Ecology.Models.Equations;

namespace EcoSweep.Campaigns;

/// <summary>Runs recipes on the models of this release. Thread-safe.</summary>
internal sealed class ModelExecutor(IReadOnlyList<Model>? catalogue = null) : IRunExecutor
{
    private readonly IReadOnlyList<Model> _models = catalogue ?? Model.All;
    private readonly ConcurrentDictionary<Model, PayloadEncoding> _encodings = [];

    /// <summary>The last recipe that was read in full, on any thread.</summary>
    private volatile Prepared? _last;

    public string Compatibility => $"recipes {RecipeEncoding.Version}, results {PayloadEncoding.Version}, "
        + $"models {PayloadEncoding.Tag(string.Join(';', _models.Select(Signature))):x8}, "
        + $"equations {EquationModel.LanguageRevision}";

    public ReplicateRunner Prepare(Recipe recipe)
    {
        if (_last is var (template, known) && template.Adapt(recipe) is { } adapted)
        {
            return RunnerOf(adapted, known);
        }

        List<(string Name, int Offset)> freeNumbers = [];
        var scenario = RecipeEncoding.Decode(recipe, _models, freeNumbers);

        // Of a very large design only some cells are checked ahead.
        if (scenario.Check() is [_, ..] problems)
        {
            var refusal = new RunResult(StatusCode.Failed, 0, string.Join(" ", problems.Select(problem => problem.Message)), []);
            return (_, _, _) => new(refusal);
        }

        var encoding = scenario.Model.DrawnColumns(scenario) is [_, ..] drawn
            ? PayloadEncoding.Of(scenario.Model, drawn)
            : _encodings.GetOrAdd(scenario.Model, model => PayloadEncoding.Of(model, drawn: []));
        _last = new(new(recipe, scenario, freeNumbers), encoding);
        return RunnerOf(scenario, encoding);
    }

    private static ReplicateRunner RunnerOf(Scenario scenario, PayloadEncoding encoding) =>
        async (replicate, companions, cancellation) =>
        {
            var outcome = await scenario.Model.RunAsync(scenario, replicate, companions, cancellation);
            return new RunResult(outcome.Status.ToCode(), outcome.Steps, outcome.Message, encoding.Encode(outcome));
        };

    private static string Signature(Model model) =>
        $"{model.Name} {model.Revision} {string.Join(',', model.Measures.Concat(model.SpeciesColumns).Select(c => c.Name))}";

    private sealed record Prepared(RecipeTemplate Template, PayloadEncoding Encoding);
}
