using EcoSweep.Campaigns.Results;
using EcoSweep.Contracts;

namespace EcoSweep.Campaigns.Tests.Results;

public sealed class CampaignResultsTests
{
    [Fact]
    public void Results_come_in_design_order_without_those_of_earlier_designs_and_a_retry_wins()
    {
        var campaign = Toy.Parse("replicates = 2\n[factors]\nwidth = [3, 1]");
        var records = campaign.Compute();
        var fault = records[0] with { Result = new RunResult(StatusCode.Failed, 0, "threw", []) };

        using var results = campaign.Results([fault, .. Toy.Parse("").Compute(), .. Enumerable.Reverse(records)]);

        Assert.Equal([3, 6, 1, 2], results.Runs().Select(run => run.Measures[0]));
        Assert.Equal([1, 2], results.Runs(1).Select(run => run.Measures[0]));
        Assert.Equal([4, 0, 0, 0, 0], results.ByStatus);
        Assert.False(results.IsPartial);
    }

    [Fact]
    public void A_fault_has_no_measures_and_no_survivors()
    {
        var campaign = Toy.Parse("");

        using var results = campaign.Results(
            [new RunRecord(campaign.Ids()[0], new RunResult(StatusCode.Failed, 0, "threw", []), "node", 3, 1)]);

        var run = Assert.Single(results.Runs());
        Assert.Equal([double.NaN, double.NaN], run.Measures);
        Assert.Empty(run.Survivors);
    }

    [Fact]
    public void Records_that_outgrow_memory_come_back_from_disk_unchanged()
    {
        var records = Toy.Parse("replicates = 500").Compute();

        using var store = new RecordStore(records, expected: 0, memoryBytes: 1000);

        Assert.All(Enumerable.Reverse(records), record => Assert.Equivalent(record, store.Find(record.Run), strict: true));
        Assert.Null(store.Find(new RunId(1)));
    }
}
