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

    public string Compatibility => $"recipes {RecipeEncoding.Version}, results {PayloadEncoding.Version}, "
        + $"models {PayloadEncoding.Tag(string.Join(';', _models.Select(Signature))):x8}, "
        + $"equations {EquationModel.LanguageRevision}";

    public ReplicateRunner Prepare(Recipe recipe)
    {
        var scenario = RecipeEncoding.Decode(recipe, _models);

        // Of a very large design only some cells are checked ahead.
        if (scenario.Check() is [_, ..] problems)
        {
            var refusal = new RunResult(StatusCode.Failed, 0, string.Join(" ", problems.Select(problem => problem.Message)), []);
            return (_, _, _) => new(refusal);
        }

        var encoding = scenario.Model.DrawnColumns(scenario) is [_, ..] drawn
            ? PayloadEncoding.Of(scenario.Model, drawn)
            : _encodings.GetOrAdd(scenario.Model, model => PayloadEncoding.Of(model, drawn: []));
        return async (replicate, companions, cancellation) =>
        {
            var outcome = await scenario.Model.RunAsync(scenario, replicate, companions, cancellation);
            return new RunResult(outcome.Status.ToCode(), outcome.Steps, outcome.Message, encoding.Encode(outcome));
        };
    }

    private static string Signature(Model model) =>
        $"{model.Name} {model.Revision} {string.Join(',', model.Measures.Concat(model.SpeciesColumns).Select(c => c.Name))}";
}
