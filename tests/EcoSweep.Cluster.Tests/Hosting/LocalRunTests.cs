using EcoSweep.Cluster.Hosting;
using EcoSweep.Journal;
using EcoSweep.Journal.Stores;

namespace EcoSweep.Cluster.Tests.Hosting;

public sealed class LocalRunTests : IDisposable
{
    private readonly TestCampaign _campaign = new();

    public void Dispose() => _campaign.Dispose();

    [Theory]
    [InlineData(1, 5000)]
    [InlineData(5000, 1)]
    public async Task Every_run_is_computed_and_recorded_once(int series, int replicates)
    {
        var (workload, executor) = (TestWorkload.Of(series, replicates), new TestExecutor());

        Assert.True(await _campaign.RunAsync(workload, executor));

        Assert.Equal(
            workload.Runs.Select(run => run.Value).Order(), _campaign.Records().Select(record => record.Run.Value).Order());
        Assert.All(executor.Attempts.Values, attempts => Assert.Equal(1, attempts));
    }

    [Fact]
    public async Task A_grown_design_computes_only_what_is_new_and_becomes_the_journals_manifest()
    {
        await _campaign.RunAsync(TestWorkload.Of(2, 3), new TestExecutor());
        var (grown, executor) = (TestWorkload.Of(3, 4), new TestExecutor());

        await _campaign.RunAsync(grown, executor);

        Assert.Equal(12 - 6, executor.Attempts.Count);
        using var journal = _campaign.Folder.OpenJournal();
        Assert.Equal(grown.Manifest, journal.Manifest);
        Assert.Equal([1, 1], journal.Executions.Select(execution => execution.Machines.Count));
    }

    [Fact]
    public async Task Running_a_complete_campaign_again_leaves_its_journal_untouched()
    {
        await _campaign.RunAsync(TestWorkload.Of(2, 3), new TestExecutor());
        var before = File.ReadAllBytes(_campaign.Database);

        Assert.True(await _campaign.RunAsync(TestWorkload.Of(2, 3), new TestExecutor()));

        Assert.Equal(before, File.ReadAllBytes(_campaign.Database));
    }

    [Fact]
    public async Task A_finished_run_is_stored_while_its_neighbour_still_computes_and_a_stop_cancels_that_one()
    {
        using var stop = new CancellationTokenSource();
        var executor = new TestExecutor(attempt =>
        {
            if (attempt.Replicate == 2)
            {
                attempt.Cancellation.WaitHandle.WaitOne();
                attempt.Cancellation.ThrowIfCancellationRequested();
            }
        });
        var run = new LocalRun(_campaign.Setup(TestWorkload.Of(1, 2), TestCampaign.Node(executor, workers: 1)));
        var running = run.RunAsync(stop.Token);
        while ((await run.ProgressAsync(bySeries: true))?.DoneBySeries is not [1] && !running.IsCompleted)
        {
            await Task.Delay(20, TestContext.Current.CancellationToken);
        }

        Assert.Single(_campaign.Records());
        await stop.CancelAsync();

        Assert.False(await TestCampaign.InTime(running));
        Assert.Single(_campaign.Records());
    }

    [Fact]
    public async Task Of_two_writers_the_second_to_write_stops_with_an_error()
    {
        var executor = new TestExecutor(_ => _campaign.Sql("""
            INSERT OR IGNORE INTO ecosweep_journal (persistence_id, sequence_number, created, deleted, message)
            VALUES ('campaign', 3, 0, 0, x'00')
            """));

        await Assert.ThrowsAsync<StoreException>(() => _campaign.RunAsync(TestWorkload.Of(1, 1), executor));
    }
}
