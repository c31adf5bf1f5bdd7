using EcoSweep.Campaigns.Work;
using EcoSweep.Cluster.Scheduling;
using EcoSweep.Ecology;

namespace EcoSweep.Cluster.Tests.Scheduling;

public sealed class LedgerTests
{
    [Fact]
    public void A_run_in_two_cells_is_computed_once_and_counted_in_both()
    {
        var ledger = new Ledger(new TestWorkload(new(7, 1, 2), new(8, 1, 1), new(7, 2, 2)), new Dictionary<RunId, RunStatus>());

        Assert.Equal([0, 1, 2, 4], Enumerable.Range(0, ledger.Total).Where(ledger.IsOpen));
        ledger.CountStored(1, RunStatus.Cycle);
        Assert.Equal([1, 0, 1], ledger.DoneByCell());
        Assert.Equal([0, 2, 0, 0, 0], ledger.CountsByStatus());
    }

    [Theory]
    [InlineData(false, 2)]
    [InlineData(true, 1)]
    public void Results_of_other_designs_do_not_count_and_failures_do_unless_retried(bool retryFailed, int done)
    {
        var cell = new WorkCell(7, 1, 3);
        Dictionary<RunId, RunStatus> recorded = new()
        {
            [cell.Run(1)] = RunStatus.EndTime,
            [cell.Run(2)] = RunStatus.Failed,
            [cell.Run(4)] = RunStatus.Equilibrium,
        };

        Assert.Equal(done, new Ledger(new TestWorkload(cell), recorded, retryFailed).Done);
    }

    [Fact]
    public void A_result_must_name_the_run_that_is_at_its_position()
    {
        var cell = new WorkCell(7, 5, 2);
        var ledger = new Ledger(new TestWorkload(new(1, 1, 0), cell), new Dictionary<RunId, RunStatus>());

        Assert.True(ledger.Holds(0, cell.Run(5)));
        Assert.False(ledger.Holds(1, cell.Run(5)));
        Assert.False(ledger.Holds(2, cell.Run(7)));
        Assert.False(ledger.Holds(-1, cell.Run(4)));
    }
}
