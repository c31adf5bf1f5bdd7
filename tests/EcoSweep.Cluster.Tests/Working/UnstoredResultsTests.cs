using EcoSweep.Cluster.Protocol;
using EcoSweep.Cluster.Working;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Tests.Working;

public sealed class UnstoredResultsTests : IDisposable
{
    private readonly RunQueue _queue = new(threads: 1);
    private readonly WorkerSlot _slot = new();
    private readonly UnstoredResults _results;

    public UnstoredResultsTests() => _results = new UnstoredResults(_queue);

    public void Dispose() => _slot.Dispose();

    [Fact]
    public void Small_results_go_unasked()
    {
        Finish(count: 3, bytes: 100);

        Assert.Equal("runs 0 1 2, offers ", NextReport());
        _results.Follow([]);
        Assert.True(_results.IsEmpty);
    }

    [Fact]
    public void Large_results_are_sent_kept_or_dropped_as_the_coordinator_says()
    {
        Finish(count: 3, bytes: 100_000);

        Assert.Equal("runs , offers 0 1 2", NextReport());
        _results.Follow([OfferAnswer.Drop, OfferAnswer.Keep, OfferAnswer.Send]);
        Assert.Equal("runs 2, offers 1", NextReport());
        _results.Follow([OfferAnswer.Drop]);
        Assert.True(_results.IsEmpty);
    }

    [Fact]
    public void A_new_session_is_offered_what_the_last_did_not_confirm()
    {
        Finish(count: 2, bytes: 2_000_000);
        Assert.Equal("runs , offers 0", NextReport());
        _results.Follow([OfferAnswer.Send]);
        Assert.Equal("runs 0, offers 1", NextReport());

        _results.KeepAll();

        Assert.Equal("runs , offers 0", NextReport());
        _results.Follow([OfferAnswer.Drop]);
        Assert.Equal("runs , offers 1", NextReport());
    }

    private void Finish(int count, int bytes)
    {
        _queue.Enqueue(new Orders(1, [], [new Slice(0, new WorkSeries(1, 1, count), [], [])]), [new Recipe([], [])]);
        while (_queue.Take(_slot) is { } job)
        {
            _queue.Finish(_slot, job, new RunResult(TestExecutor.Success, 1, "", new byte[bytes]), seconds: 0);
        }
    }

    private string NextReport()
    {
        var report = _results.Fill(new Report(1, 1, NodeActivity.Busy, []));
        return $"runs {string.Join(' ', report.Runs.Select(run => run.Position))}, "
            + $"offers {string.Join(' ', report.Offers.Select(offer => offer.Position))}";
    }
}
