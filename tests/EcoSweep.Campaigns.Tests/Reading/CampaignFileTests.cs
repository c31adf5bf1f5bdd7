using System.Text;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Reading;
using EcoSweep.Contracts;

namespace EcoSweep.Campaigns.Tests.Reading;

public sealed class CampaignFileTests : IDisposable
{
    private const string Text = "# Mésanges\n[Factors.bird]\n\"Mésange\" = { width = 0.5 }\n";

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> Bundled => [.. BundledCampaigns.Names];

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("windows-1252", false, "\r\n")]
    public void Encodings_and_line_ends_change_nothing(string name, bool hasMark, string lineEnd)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        File.WriteAllBytes(
            _folder["c.toml"], [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Text.ReplaceLineEndings(lineEnd))]);

        var campaign = CampaignFile.Load(_folder["c.toml"], ToyModel.Catalogue);

        Assert.Equal(["bird = Mésange"], campaign.Cells());
        Assert.Equal(Toy.Parse(Text).Ids(), campaign.Ids());
        Assert.Equal(name == "windows-1252",
            campaign.Notes.Any(note => note.Contains("If 'Mésanges' looks wrong", StringComparison.Ordinal)));
    }

    [Fact]
    public void Accents_stored_apart_and_no_break_spaces_change_nothing() => Assert.Equal(
        ["bird = Mésange"],
        CampaignFile.Load(_folder.Write("c.toml", "factors.bird.'Me\u0301sange'\u00a0= {}"), ToyModel.Catalogue).Cells());

    [Fact]
    public void Another_code_page_or_a_stray_byte_is_refused_with_its_line()
    {
        byte[][] files =
            [CodePagesEncodingProvider.Instance.GetEncoding(1251)!.GetBytes("\nname = 'синица'"), [.. "# é\n# "u8, 0xE9, 0x0A]];

        Assert.All(files, bytes =>
        {
            File.WriteAllBytes(_folder["c.toml"], bytes);
            Assert.Contains("c.toml:2: This line is not UTF-8", Refusal(_folder["c.toml"]), StringComparison.Ordinal);
        });
    }

    [Fact]
    public void A_file_past_the_limit_is_refused() =>
        Assert.Contains("limit of 1 MiB", Refusal(_folder.Write("c.toml", new string('#', Limits.CampaignBytes + 1))),
            StringComparison.Ordinal);

    [Fact]
    public void A_missing_file_is_answered_with_its_neighbour()
    {
        _folder.Write("sweep.toml", "");

        Assert.EndsWith("sweep.toml'?", Refusal(_folder["swep.toml"]), StringComparison.Ordinal);
        Assert.EndsWith("sweep.toml'?", Refusal(_folder["sweep"]), StringComparison.Ordinal);
        Assert.Contains("is a folder", Refusal(_folder.Root), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Bundled))]
    public void Every_bundled_campaign_loads_under_its_own_name_and_says_what_it_is(string name)
    {
        Assert.Equal(name, CampaignFile.Load(name).Name);
        Assert.NotEmpty(BundledCampaigns.Summary(name));
    }

    public void Dispose() => _folder.Dispose();

    private static string Refusal(string path) =>
        Assert.ThrowsAny<BadInputException>(() => CampaignFile.Load(path, ToyModel.Catalogue)).Message;
}
