using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Results;
using EcoSweep.Reports.Contrasts;
using EcoSweep.Reports.Exporting;

namespace EcoSweep.Reports.Tests.Contrasts;

public class ContrastTests
{
    private const string Deeper = "[[contrast]]\nfactor = 'depth'\nlevel = 3\nminus = 1\n";
    private const string Crossed = "replicates = 5\n[factors]\narea = [1, 2]\ndepth = [1, 2, 3]\n" + Deeper;

    [Fact]
    public void Replicates_are_paired_in_each_cell_and_p_values_are_corrected_over_the_cells()
    {
        var volume = Contrasts(Pond.Results(Crossed))[0];

        Assert.Equal([(5, 6, 0.0625), (5, 12, 0.0625)], volume.Differences.Select(cell => (cell.Pairs, cell.Mean, cell.P)));
        Assert.Equal([0.125, 0.125], volume.HolmP);
    }

    [Fact]
    public void A_replicate_counts_only_when_both_of_its_runs_have_a_value()
    {
        var contrasts = Contrasts(Pond.Results(Crossed, runs: 27));

        Assert.Equal(["volume", "fish", "ice"], contrasts.Select(contrast => contrast.Measure.Name));
        Assert.Equal(
            [[5, 2], [5, 0], [0, 0]], contrasts.Select(contrast => contrast.Differences.Select(cell => cell.Pairs).ToArray()));
    }

    [Fact]
    public void Where_can_choose_replicates_and_cells()
    {
        var chosen = Contrasts(Pond.Results(Crossed + "where = { replicate = [2, 4], area = 2 }"))[0];

        Assert.Equal([(2, 12)], chosen.Differences.Select(cell => (cell.Pairs, cell.Mean)));
    }

    [Fact]
    public void A_cell_that_lacks_one_of_the_levels_is_left_out() =>
        Assert.Equal(12,
            Assert.Single(Contrasts(Pond.Results(Crossed + "[[exclude]]\nwhere = { area = 1, depth = 3 }"))[0].Differences).Mean);

    [Fact]
    public void Rows_of_a_runs_table_are_paired_by_replicate_past_labels_that_follow_the_factor()
    {
        var results = Pond.Listed("depth,kind,replicate\n1,shallow,1\n1,shallow,2\n3,abyss,2\n3,abyss,1\n3,abyss,7\n", Deeper);
        var difference = Assert.Single(Contrasts(results)[0].Differences);

        Assert.Equal((2, 3), (difference.Pairs, difference.Mean));
    }

    [Fact]
    public void The_table_is_exported_with_the_others_and_goes_when_the_contrast_does()
    {
        using var folder = new ScratchFolder();
        using var with =
            Pond.Results(
                "[factors]\nsite = { '=1+1' = {} }\ndepth = [1, 3]\n"
                + "[[contrast]]\nfactor = 'depth'\nlevel = 1\nminus = 3\nmeasures = 'volume'");
        using var without = Pond.Results("");

        TableExport.Write(with, with.Campaign.WriterTo(folder.Root));
        Assert.Equal(
            ["contrast,site,depth,measure,n_pairs,difference,ci_low,ci_high,p_value,p_holm",
                "depth: 1 - 3,'=1+1,,volume,1,-2,,,1,1"],
            File.ReadAllLines(folder["contrasts.csv"]));

        TableExport.Write(without, without.Campaign.WriterTo(folder.Root));
        Assert.False(File.Exists(folder["contrasts.csv"]));

        folder.Write("contrasts.csv", "my,own");
        TableExport.Write(without, without.Campaign.WriterTo(folder.Root));
        Assert.True(File.Exists(folder["contrasts.csv"]));
    }

    private static List<Contrast> Contrasts(CampaignResults results)
    {
        using (results)
        {
            return [.. Contrast.Of(Requests.Of(results.Campaign).Contrasts[0], results)];
        }
    }
}
