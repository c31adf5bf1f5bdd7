using EcoSweep.Cluster.Scheduling;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Tests.Scheduling;

public sealed class RunOrderTests
{
    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1000)]
    [InlineData(2, 3)]
    [InlineData(210, 70)]
    [InlineData(300_001, 1)]
    public void Every_run_goes_out_once(int series, int replicates) =>
        Assert.Equal(Enumerable.Range(0, series * replicates), RunOrder.Of(Ledger(TestWorkload.Of(series, replicates))).Order());

    [Fact]
    public void Checks_go_out_last_however_uneven_they_are()
    {
        var workload = new TestWorkload(new(1, 1, 2), new(2, 1, 2), new(3, 1, 0), new(4, 1, 2)) { CheckSeriesCount = 2 };

        Assert.Equal([0, 2, 1, 3, 4, 5], RunOrder.Of(Ledger(workload)));
    }

    [Fact]
    public void Cells_advance_together()
    {
        var done = new int[36];
        foreach (var position in RunOrder.Of(Ledger(TestWorkload.Of(36, 500))))
        {
            done[position / 500]++;
            Assert.InRange(done.Max() - done.Min(), 0, Math.Max(1, done.Min() / 16));
        }
    }

    [Theory]
    [InlineData(6, 200, 200)]
    [InlineData(100, 10, 1000)]
    [InlineData(50, 360, 2)]
    public void A_tenth_of_a_design_without_replicates_has_a_tenth_of_each_level(params int[] levels)
    {
        var cells = levels.Aggregate((product, count) => product * count);
        var sample = RunOrder.Of(Ledger(TestWorkload.Of(cells, 1))).Take(cells / 10).ToList();

        var step = cells;
        foreach (var count in levels)
        {
            step /= count;
            var shares = sample.CountBy(cell => cell / step % count).Select(level => 10.0 * level.Value * count / cells).ToList();
            Assert.Equal(count, shares.Count);
            Assert.All(shares, share => Assert.InRange(share, 0.65, 1.35));
        }
    }

    private static RunLedger Ledger(TestWorkload workload) => new(workload, new Dictionary<RunId, StatusCode>());
}
