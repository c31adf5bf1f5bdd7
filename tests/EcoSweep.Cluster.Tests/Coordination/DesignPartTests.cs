using EcoSweep.Contracts;
using EcoSweep.Journal;
using EcoSweep.Journal.Events;
using EcoSweep.Journal.Stores;

namespace EcoSweep.Cluster.Tests.Coordination;

/// <summary>A large design is stored in parts, each of them once.</summary>
public sealed class DesignPartTests : IDisposable
{
    private readonly TestCampaign _campaign = new();

    public void Dispose() => _campaign.Dispose();

    [Fact]
    public async Task A_changed_design_adds_only_its_new_parts_and_every_design_can_be_read()
    {
        const int Large = 21_000_000;
        var (large, small) = (TestWorkload.NewAttachment(1, Large), TestWorkload.NewAttachment(2, 1000));
        TestWorkload[] designs = [Design(1, large, large), Design(2, small, large), Design(2, small, large)];

        foreach (var design in designs)
        {
            Assert.True(await _campaign.RunAsync(design, new TestExecutor()));
        }

        Assert.InRange(new FileInfo(_campaign.Database).Length, Large, 1.02 * Large);
        using var journal = _campaign.Folder.OpenJournal();
        Assert.Equal(designs[..2].Select(design => DesignHash.Of(design.Manifest)), journal.Manifests().Select(Hash));
        using var earlier = new JournalReader(new SqliteStore(_campaign.Database), Hash(designs[0].Manifest));
        Assert.Equal(Hash(designs[0].Manifest), Hash(earlier.Manifest));
    }

    [Fact]
    public async Task Parts_that_a_kill_left_without_their_start_are_no_campaign_and_the_next_start_uses_them()
    {
        var attachment = TestWorkload.NewAttachment(1, 1_000_000);
        _campaign.Append(new DesignPartStored(attachment.Bytes));
        Assert.True(Assert.Throws<StoreException>(_campaign.Folder.OpenJournal).IsEmpty);

        Assert.True(await _campaign.RunAsync(Design(1, attachment), new TestExecutor()));

        Assert.InRange(new FileInfo(_campaign.Database).Length, 1_000_000, 1_100_000);
        using var journal = _campaign.Folder.OpenJournal();
        Assert.Equal(Hash(Design(1, attachment).Manifest), Hash(journal.Manifest));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void A_design_whose_parts_do_not_make_it_up_is_damage(long entry)
    {
        _campaign.Append(new DesignPartStored([1]), new ExecutionStarted("0", [], new DesignInParts(Hash([2]), [entry])));
        using var journal = _campaign.Folder.OpenJournal();

        Assert.Contains("is damaged (a design lacks a part)", Assert.Throws<StoreException>(() => journal.Manifest).Message);
    }

    private static string Hash(byte[] manifest) => DesignHash.Of(manifest);

    /// <summary>It has no runs, whose results would hold the attachments too.</summary>
    private static TestWorkload Design(int series, params Attachment[] attachments) =>
        new(TestWorkload.NewSeries(series, replicates: 0)) { Attachments = attachments };
}
