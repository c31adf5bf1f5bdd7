using EcoSweep.Cluster.Scheduling;
using EcoSweep.Contracts;
using EcoSweep.Journal;
using EcoSweep.Journal.Events;
using EcoSweep.Journal.Stores;

namespace EcoSweep.Cluster.Tests.Working;

public sealed class SupervisionTests : IDisposable
{
    private readonly TestCampaign _campaign = new();
    private readonly TestWorkload _workload = TestWorkload.Of(1, 10);

    public void Dispose() => _campaign.Dispose();

    [Fact]
    public async Task A_run_that_throws_once_gets_its_result_from_a_restarted_worker()
    {
        var executor = new TestExecutor(attempt => ThrowIf(attempt is { Replicate: 3, Number: 1 }));

        await _campaign.RunAsync(_workload, executor);

        var records = _campaign.Records();
        Assert.Equal(10, records.Count(record => record.Result.Status == TestExecutor.Success));
        var retried = Assert.Single(records, record => record.Attempts > 1);
        Assert.Equal(2, retried.Attempts);
        Assert.Equal(TestExecutor.Payload(_workload.Recipe(0), 3), retried.Result.Payload);
    }

    [Fact]
    public async Task A_run_that_always_throws_is_tried_three_more_times_then_stays_failed_until_a_retry_is_asked_for()
    {
        var broken = new TestExecutor(attempt => ThrowIf(attempt.Replicate == 3));
        await _campaign.RunAsync(_workload, broken);

        var failed = Assert.Single(_campaign.Records(), record => record.Result.Status == StatusCode.Failed);
        Assert.Equal(
            ("InvalidOperationException: broken", 4, 4), (failed.Result.Message, failed.Attempts, broken.Attempts[failed.Run]));

        var mended = new TestExecutor();
        await _campaign.RunAsync(_workload, mended);
        Assert.Empty(mended.Attempts);

        await _campaign.RunAsync(_workload, mended, retryFailed: true);
        Assert.Equal([failed.Run], mended.Attempts.Keys);
        using var journal = _campaign.Folder.OpenJournal();
        Assert.Equal(TestExecutor.Success, journal.Statuses()[failed.Run]);
    }

    [Fact]
    public async Task A_campaign_ends_even_if_every_run_throws()
    {
        Assert.True(await _campaign.RunAsync(_workload, new TestExecutor(_ => ThrowIf(true))));

        Assert.Equal(Enumerable.Repeat(StatusCode.Failed, 10), _campaign.Records().Select(record => record.Result.Status));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public async Task Not_converging_is_a_result_and_is_not_retried(int status)
    {
        var executor = new TestExecutor { Status = new StatusCode(status) };

        await _campaign.RunAsync(_workload, executor);

        Assert.Equal(Enumerable.Repeat(1, 10), executor.Attempts.Values);
    }

    [Fact]
    public async Task A_run_that_hangs_and_ignores_cancellation_is_failed_and_its_workers_are_replaced()
    {
        var release = new TaskCompletionSource();
        var executor = new TestExecutor(attempt => (attempt.Replicate == 1 ? release.Task : Task.CompletedTask).Wait());

        await _campaign.RunAsync(_workload, executor, settings: "ecosweep.run-timeout = 500ms");
        release.SetResult();

        var failed = Assert.Single(_campaign.Records(), record => record.Result.Status == StatusCode.Failed);
        Assert.Equal(_workload.Runs.First(), failed.Run);
        Assert.Contains("run-timeout", failed.Result.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Scheduler.MostAttempts - 1, false)]
    [InlineData(Scheduler.MostAttempts, true)]
    public async Task A_run_that_keeps_killing_the_coordinators_own_process_is_failed_at_last(int kills, bool isFailed)
    {
        var (killer, started) = (_workload.Runs.First(), new ExecutionStarted("0", _workload.Manifest));
        _campaign.Append(started, Joined, started, Joined, started, Joined);
        for (var i = 0; i < kills; i++)
        {
            _campaign.Append(started, Joined, new RunIsolated(killer));
        }

        await _campaign.RunAsync(_workload, new TestExecutor());

        var records = _campaign.Records();
        var expected = isFailed ? StatusCode.Failed : TestExecutor.Success;
        Assert.Equal(expected, records.Single(record => record.Run == killer).Result.Status);
        Assert.Equal(9, records.Count(record => record.Attempts == 1 && record.Result.Status == TestExecutor.Success));
    }

    [Fact]
    public async Task After_three_starts_that_died_with_no_result_each_first_run_is_noted_in_the_journal_before_it_begins()
    {
        var started = new ExecutionStarted("0", _workload.Manifest);
        _campaign.Append(started, Joined, started, Joined, started, Joined);
        var executor = new TestExecutor(attempt =>
        {
            if (attempt.Replicate == 1)
            {
                using var connection = new SqliteStore(_campaign.Database).OpenForReading();
                using var command = connection.CreateCommand();
                command.CommandText = "SELECT count(*) FROM ecosweep_journal WHERE manifest = 'isolated/1'";
                ThrowIf(command.ExecuteScalar() is not 1L);
            }
        });

        await _campaign.RunAsync(_workload, executor);

        Assert.Equal(Enumerable.Repeat(1, 10), _campaign.Records().Select(record => record.Attempts));
    }

    private static NodeJoined Joined => new(new("node", "Linux", "X64", ".NET", Workers: 1));

    private static void ThrowIf(bool condition)
    {
        if (condition)
        {
            throw new InvalidOperationException("broken");
        }
    }
}
