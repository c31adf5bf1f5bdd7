using EcoSweep.Cluster.Scheduling;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Tests.Scheduling;

public sealed class RunLedgerTests
{
    [Fact]
    public void A_run_in_two_series_is_computed_once_and_counted_in_both()
    {
        var workload = new TestWorkload(new(7, 1, 2), new(8, 1, 1), new(7, 2, 2));
        var ledger = new RunLedger(workload, new Dictionary<RunId, StatusCode>());

        Assert.Equal([0, 1, 2, 4], Enumerable.Range(0, ledger.Total).Where(ledger.IsOpen));
        ledger.CountStored(1, new StatusCode(1));
        Assert.Equal([1, 0, 1], ledger.DoneBySeries());
        Assert.Equal([0, 2, 0, 0, 0], ledger.CountsByStatus());
    }

    [Theory]
    [InlineData(2, 2, 2)]
    [InlineData(1, 5, 2)]
    [InlineData(4, 1, 1)]
    [InlineData(0, 3, 0)]
    public void Each_position_leads_to_its_series_and_replicate(int first, int second, int third)
    {
        WorkSeries[] all = [new(7, 1, first), new(8, 1, second), new(9, 1, third)];
        var ledger = new RunLedger(new TestWorkload(all), new Dictionary<RunId, StatusCode>());

        Assert.Equal(
            all.SelectMany((series, at) => Enumerable.Range(1, series.Replicates).Select(replicate => (at, replicate))),
            Enumerable.Range(0, ledger.Total).Select(ledger.Locate));
    }

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, 1)]
    public void Results_of_other_designs_do_not_count_and_failures_do_unless_retried(bool retryFailed, int done)
    {
        var series = new WorkSeries(7, 1, 3);
        Dictionary<RunId, StatusCode> recorded = new()
        {
            [series.Run(1)] = new StatusCode(2),
            [series.Run(2)] = StatusCode.Failed,
            [series.Run(4)] = TestExecutor.Success,
        };

        Assert.Equal(done, new RunLedger(new TestWorkload(series), recorded, retryFailed).Done);
    }

    [Fact]
    public void A_result_must_name_the_run_that_is_at_its_position()
    {
        var series = new WorkSeries(7, 5, 2);
        var ledger = new RunLedger(new TestWorkload(new(1, 1, 0), series), new Dictionary<RunId, StatusCode>());

        Assert.True(ledger.Holds(0, series.Run(5)));
        Assert.False(ledger.Holds(1, series.Run(5)));
        Assert.False(ledger.Holds(2, series.Run(7)));
        Assert.False(ledger.Holds(-1, series.Run(4)));
    }
}
