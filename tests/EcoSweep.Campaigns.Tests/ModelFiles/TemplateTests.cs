using EcoSweep.Campaigns.Encodings;
using EcoSweep.Campaigns.Reading;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tests.ModelFiles;

/// <summary>A scenario is adapted from the one before where that is quicker, which must never show.</summary>
public sealed class TemplateTests : IDisposable
{
    private const string Equations = "parameter a = 1\nparameter b = 2 * a\ndensity N = 1\ndN/dt = N * (a + b - N)\n"
        + "measure sign = 1 / a\n";

    private const string Design = """
        model = 'm.model'
        paired = false
        [factors]
        end_time = [1, 2]
        b = [3, { uniform = [1, 2] }]
        N = [1, 0.5]
        [factors.growth]
        zero = { a = 0.0 }
        signed = { a = -0.0 }
        usual = { a = 1 }
        negative = { a = -2 }
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Identities_and_results_are_the_same_whatever_came_before()
    {
        _folder.Write("m.model", Equations);
        var file = _folder.Write("c.toml", Design);
        var (shared, executor) = (CampaignFile.Load(file), new ModelExecutor());
        int[] order = [.. Enumerable.Range(0, shared.SeriesCount)];
        int[] shuffled = [.. order, .. order];
        new Random(1).Shuffle(shuffled);
        var afresh = Array.ConvertAll(order, series => CampaignFile.Load(file).Recipe(series));

        foreach (var series in order.Concat(shuffled))
        {
            Assert.Equal(afresh[series].Body, shared.Recipe(series).Body);
            Assert.Equal(
                new ModelExecutor().Prepare(afresh[series]).Compute(1).Payload, executor.Prepare(afresh[series]).Compute(1)
                    .Payload);
        }
    }

    [Fact]
    public void A_number_outside_its_range_is_refused_after_a_sound_one()
    {
        var (scenario, executor) = (new Scenario(Model.FromEquations(Equations)), new ModelExecutor());

        var results = new[] { 2.0, -2, double.NaN }
            .Select(start => executor.Prepare(RecipeEncoding.Encode(scenario.With("N", start))).Compute(1)).ToList();

        Assert.Equal([false, true, true], results.Select(result => result.Status == StatusCode.Failed));
        Assert.StartsWith("N must be", results[1].Message);
    }
}
