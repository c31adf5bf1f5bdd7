using EcoSweep.Contracts;
using EcoSweep.Journal;
using EcoSweep.Journal.Events;
using EcoSweep.Journal.Stores;

namespace EcoSweep.Cluster.Tests.Coordination;

public sealed class JournalTests : IDisposable
{
    private readonly TestCampaign _campaign = new();
    private readonly TestWorkload _workload = TestWorkload.Of(1, 500);

    public JournalTests() =>
        _campaign.Append(new ExecutionStarted("0.1.0", _workload.Manifest), Results(0, 200), Results(200, 200));

    public void Dispose() => _campaign.Dispose();

    [Fact]
    public void A_reader_sees_the_journal_as_it_was_when_opened_and_does_not_block_the_writer()
    {
        using var journal = _campaign.Folder.OpenJournal();
        var count = 0;
        foreach (var record in journal.Records())
        {
            _campaign.Append(++count == 1 ? [Results(400, 100)] : []);
        }

        Assert.Equal(400, count);
        Assert.Equal(500, _campaign.Records().Count);
    }

    [Fact]
    public void A_reader_pages_through_a_long_journal()
    {
        _campaign.Sql("""
            WITH RECURSIVE n(i) AS (SELECT 4 UNION ALL SELECT i + 1 FROM n WHERE i < 700)
            INSERT INTO ecosweep_journal (persistence_id, sequence_number, created, deleted, manifest, message)
            SELECT persistence_id, i, created, 0, manifest, message FROM ecosweep_journal, n WHERE sequence_number = 2
            """);

        Assert.Equal(699 * 200, _campaign.Records().Count);
    }

    [Theory]
    [InlineData("UPDATE ecosweep_journal SET message = unhex(replace(hex(message), 'ABAB', 'ABAC')) WHERE sequence_number = 3",
        "checksum")]
    [InlineData("DELETE FROM ecosweep_journal WHERE sequence_number = 2", "missing")]
    [InlineData("UPDATE ecosweep_journal SET manifest = 'results/2' WHERE sequence_number = 3", "later release")]
    public async Task A_journal_with_a_changed_missing_or_unknown_entry_is_refused_and_left_alone(string damage, string cause)
    {
        _campaign.Sql(damage);

        await AssertRefusedAsync(cause);
    }

    [Theory]
    [InlineData(0, 100, "not a SQLite database")]
    [InlineData(4096, 4096, "malformed")]
    public async Task A_journal_with_overwritten_bytes_is_refused_and_left_alone(int offset, int length, string cause)
    {
        var bytes = File.ReadAllBytes(_campaign.Database);
        bytes.AsSpan(offset, length).Fill(0x55);
        File.WriteAllBytes(_campaign.Database, bytes);

        await AssertRefusedAsync(cause);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4096)]
    public async Task A_journal_that_was_cut_short_is_refused_and_left_alone(int missing)
    {
        File.WriteAllBytes(_campaign.Database, File.ReadAllBytes(_campaign.Database)[..^missing]);

        await AssertRefusedAsync("damaged");
    }

    [Fact]
    public async Task Another_programs_database_is_refused_and_left_alone()
    {
        _campaign.Sql("ALTER TABLE ecosweep_journal RENAME TO birds");

        await AssertRefusedAsync("some other program");
    }

    private async Task AssertRefusedAsync(string cause)
    {
        var before = File.ReadAllBytes(_campaign.Database);

        var running = await Assert.ThrowsAsync<StoreException>(() => _campaign.RunAsync(_workload, new TestExecutor()));
        var reading = Assert.Throws<StoreException>(_campaign.Records);

        Assert.All([running, reading], error => Assert.Contains(cause, error.Message, StringComparison.Ordinal));
        Assert.Contains(_campaign.Database, running.Message, StringComparison.Ordinal);
        Assert.Equal(before, File.ReadAllBytes(_campaign.Database));
    }

    private ResultsRecorded Results(int first, int count) => new(
    [
        .. _workload.Runs.Skip(first).Take(count)
            .Select(run => new RunRecord(run, new RunResult(TestExecutor.Success, 1, "", [0xAB, 0xAB]), "node", 1, 0)),
    ]);
}
