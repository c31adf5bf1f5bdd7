using EcoSweep.Cluster.Protocol;

namespace EcoSweep.Cluster.Working;

/// <summary>
/// A node's results on their way from its queue to the journal. Large ones are offered first, so that none crosses the network
/// if the coordinator has it already, or is getting it from another node.
/// </summary>
internal sealed class UnstoredResults(RunQueue queue)
{
    /// <summary>To be offered again.</summary>
    private readonly Queue<RunReport> _kept = [];

    private List<RunReport> _offered = [];

    /// <summary>In the report that awaits its answer, or asked for by the last answer.</summary>
    private List<RunReport> _due = [];

    public bool IsEmpty => _kept.Count + _offered.Count + _due.Count + queue.Load.Finished == 0;

    /// <summary>Whether the coordinator waits for some.</summary>
    public bool HasDue => _due.Count > 0;

    /// <summary>Puts results and offers into a report.</summary>
    public Report Fill(Report report)
    {
        List<RunReport> next = [.. ReportSize.Take(_kept), .. queue.Collect()];
        if (ReportSize.NeedsOffer(next))
        {
            _offered = next;
        }
        else
        {
            _due.AddRange(next);
        }

        return report with { Runs = _due, Offers = _offered.ConvertAll(run => new Offer(run.Position, run.Run)) };
    }

    /// <summary>The report's results are stored, and its offers have these answers.</summary>
    public void Follow(IReadOnlyList<OfferAnswer> answers)
    {
        _due = [];
        foreach (var (run, answer) in _offered.Zip(answers))
        {
            if (answer == OfferAnswer.Send)
            {
                _due.Add(run);
            }
            else if (answer == OfferAnswer.Keep)
            {
                _kept.Enqueue(run);
            }
        }

        _offered = [];
    }

    /// <summary>For a new session, which must be asked afresh what it lacks.</summary>
    public void KeepAll()
    {
        foreach (var run in _due.Concat(_offered))
        {
            _kept.Enqueue(run);
        }

        _due = [];
        _offered = [];
    }
}
