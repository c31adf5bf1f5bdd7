using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Encodings;
using EcoSweep.Campaigns.Reading;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Campaigns.Tests.Encodings;

public sealed class AttachmentTests : IDisposable
{
    private const int Species = 60;

    private const string Equations = """
        set species: i, j
        parameter A[i, j] = 0
        parameter B[i, j] = 0
        parameter r[i] = 1
        parameter c = 1
        density N[i] = 0.1
        dN[i]/dt = N[i] * (r[i] - c * N[i] - sum(j, (A[i, j] + B[i, j]) * N[j]))
        """;

    private readonly ScratchFolder _folder = new();

    public AttachmentTests()
    {
        var members = Enumerable.Range(0, Species).ToList();
        _folder.Write("m.model", Equations + string.Concat(members.Take(9).Select(i => $"\nmeasure m{i} = {i} * sum(i, N[i])")));
        _folder.Write("dense.csv", string.Join('\n', members.Select(i => string.Join(',', members.Select(j => $"0.0{i}{j}")))));
        _folder.Write("ring.csv", "from,to,value\n" + string.Concat(members.Select(i => $"s{i},s{(i + 1) % Species},0.5\n")));
        _folder.Write("start.csv", "species,r\n" + string.Concat(members.Select(i => $"s{i},1.{i}\n")));
    }

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 40)];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Seeds))]
    public void An_array_keeps_every_bit_and_is_never_longer_than_spelled_out(int seed)
    {
        var random = new Random(seed);
        double[] backgrounds = [0, -0.0, double.NaN, 1];
        var share = random.NextDouble();
        double Other() => random.Next(3) == 0 ? backgrounds[random.Next(4)] : random.NextDouble();
        double Amount(int _) => random.NextDouble() < share ? Other() : backgrounds[seed % 4];
        double[] amounts = [.. Enumerable.Range(0, random.Next(1, 2000)).Select(Amount)];
        var array = new Value.Array([amounts.Length, 1], amounts) { Names = [null, ["only"]] };

        var compact = BinaryFields.Encode(writer => writer.WriteCompactValue(array));

        Assert.Equal(SpelledOut(array), SpelledOut(new AttachmentReader([compact]).At(0)));
        Assert.InRange(compact.Length, 0, SpelledOut(array).Length + 10);
    }

    [Fact]
    public void Cells_share_their_attachments_and_a_recipe_gives_back_the_identity()
    {
        var campaign = Load("A = { file = 'dense.csv' }\nB = { file = 'ring.csv' }\n[tables]\nspecies = 'start.csv'");

        Recipe[] recipes = [campaign.Recipe(0), campaign.Recipe(1)];

        Assert.Equal(4, recipes[0].Attachments.Count);
        Assert.Equal(recipes[0].Attachments.Select(one => one.Hash), recipes[1].Attachments.Select(one => one.Hash));
        Assert.All(recipes, recipe => Assert.InRange(recipe.Body.Length, 0, 100));
        Assert.All([0, 1], series => Assert.Equal(
            campaign.Series(series).Key, RecipeEncoding.Key(RecipeEncoding.Decode(recipes[series], Model.All))));
    }

    [Fact]
    public void A_manifest_holds_an_array_once_however_often_it_is_set_and_a_sparse_one_sparsely()
    {
        const int DenseBytes = Species * Species * sizeof(double);
        var plain = Load("species = 2").Manifest.Length;

        var twice = Load("A = { file = 'dense.csv' }\nB = { file = 'dense.csv' }");
        var sparse = Load("A = { file = 'ring.csv' }");

        Assert.InRange(twice.Manifest.Length - plain, DenseBytes, 1.1 * DenseBytes);
        Assert.InRange(sparse.Manifest.Length - plain, 0, 0.1 * DenseBytes);
        Assert.All([twice, sparse], campaign =>
        {
            var stored = Campaign.FromManifest(campaign.Manifest);
            Assert.All(
                stored.Runs(), run => Assert.Equal(campaign.Series(run.Series).Key, RecipeEncoding.Key(stored.Replay(run))));
            Assert.Equal(
                campaign.Design.Common.Select(one => $"{one.Value}"), stored.Design.Common.Select(one => $"{one.Value}"));
        });
    }

    [Fact]
    public void A_new_comment_changes_only_the_first_part_of_a_manifest()
    {
        const string Arrays = "A = { file = 'dense.csv' }\nB = { file = 'ring.csv' }";

        var (before, after) = (Parts(Load(Arrays)), Parts(Load(Arrays + " # Why")));

        Assert.Equal(5, before.Count);
        Assert.NotEqual(before[0], after[0]);
        Assert.Equal(before[1..], after[1..]);
    }

    [Fact]
    public void A_design_past_the_limit_of_its_stored_size_is_refused()
    {
        var campaign = Load("A = { file = 'dense.csv' }");

        CampaignReader.RequireStorable(campaign, campaign.Manifest.Length, new Mistakes());
        var refusal = Assert.Throws<MistakesException>(
            () => CampaignReader.RequireStorable(campaign, campaign.Manifest.Length - 1, new Mistakes()));

        Assert.Matches("c.toml.*The design would take 1 MB in the journal.*Split it", refusal.Message);
    }

    private static byte[] SpelledOut(Value value) => BinaryFields.Encode(writer => writer.WriteValue(value));

    private static List<byte[]> Parts(Campaign campaign)
    {
        int[] edges = [0, .. campaign.ManifestCuts, campaign.Manifest.Length];
        return [.. edges.Zip(edges[1..], (start, end) => campaign.Manifest[start..end])];
    }

    private Campaign Load(string parameters) =>
        CampaignFile.Load(_folder.Write("c.toml", $"model = 'm.model'\nfactors.c = [1, 2]\n[parameters]\n{parameters}"));
}
