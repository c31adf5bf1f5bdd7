using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tests.Revisions;

/// <summary>
/// A journal's results are reused while their model's revision stands, so nothing else may change under it.
/// current.txt follows the code. released.txt is the last release's current.txt, and only a release replaces it.
/// </summary>
public class RevisionTests
{
    private static readonly Pins Current = Pins.Read("current.txt");
    private static readonly Pins Released = Pins.Read("released.txt");

    public static TheoryData<string> ReleasedModels => [.. Released.Models];

    [Fact]
    public void Every_model_has_the_pinned_revision_defaults_identities_and_result_bytes()
    {
        var computed = Pins.Compute();
        var copy = Path.Combine(AppContext.BaseDirectory, "current.txt");
        File.WriteAllText(copy, string.Concat(computed.Lines.Select(line => line + "\n")));

        Assert.True(
            computed.Lines.SequenceEqual(Current.Lines),
            $"If this change is meant, copy {copy} to {Pins.Folder}. New lines:\n"
                + string.Join('\n', computed.Lines.Except(Current.Lines)));
    }

    [Fact]
    public void Every_model_has_a_pinned_run_that_succeeds()
    {
        Assert.All(Model.All, model => Assert.NotEmpty(Current.Of(model.Name, "run")));
        Assert.DoesNotContain(Current.Lines, line => line.Contains(" Failed ", StringComparison.Ordinal));
    }

    [Theory]
    [MemberData(nameof(ReleasedModels))]
    public void A_model_is_as_released_or_one_revision_later(string model)
    {
        var changed = Released.Of(model).Except(Current.Of(model)).ToArray();
        var expected = Released.Revision(model) + (changed.Length == 0 ? 0 : 1);

        Assert.True(
            Current.Revision(model) == expected,
            $"{model} must have revision {expected}, since these have changed:\n{string.Join('\n', changed)}");
    }
}
