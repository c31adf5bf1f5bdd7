using EcoSweep.Campaigns;
using EcoSweep.Cli.Terminal;
using EcoSweep.Journal;
using EcoSweep.Journal.Stores;
using Serilog;

namespace EcoSweep.Cli.Running;

/// <summary>Keeps as much of a time limit free as the tables will take, which grows with every result.</summary>
internal sealed class TableAllowance
{
    /// <summary>A trial leaves out reading the journal, checking the old tables and waiting for the disk.</summary>
    private const double Safety = 1.5;

    /// <summary>Results go on arriving for about this long after the look that decides to stop.</summary>
    private const double SecondsToStop = 1;

    private const int LooksInTimeLeft = 32;

    private static readonly TimeSpan ShortestPause = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan LongestPause = TimeSpan.FromHours(1);

    private readonly Campaign _campaign;
    private readonly JournalStore _store;
    private readonly ILogger _log;
    private readonly long _bytesAtStart;

    /// <summary>To be made before the run stores anything.</summary>
    public TableAllowance(Campaign campaign, JournalStore store, TimeLimit limit, ILogger log)
    {
        (_campaign, _store, _log) = (campaign, store, log);
        Limit = limit;
        _bytesAtStart = ResultBytes();
    }

    public TimeLimit Limit { get; }

    public bool HasNewResults => ResultBytes() > _bytesAtStart;

    /// <summary>Small tables are always written, even if a very short limit is passed for it.</summary>
    public bool AreTablesLarge => TableCost.IsLarge(_campaign, ResultBytes());

    /// <summary>Asks to stop when the time that is left is what the tables need.</summary>
    public async Task WatchAsync(StopRequest stop, Task running)
    {
        var earlier = TableCost.IsLarge(_campaign, _bytesAtStart) ? await MeasureAsync() : TableCost.None;
        var forEarlier = Safety * (earlier.Fixed + earlier.OfResults(_bytesAtStart));
        if (forEarlier > Limit.Length / 2)
        {
            // Otherwise each start would compute less than the last, and at some point nothing.
            _log.Information(
                "The tables may take up to {Time:l}, so no time is kept for them: they are written if there is any left",
                Durations.Spell(forEarlier));
            return;
        }

        TableCost? measured = null;
        var last = (Bytes: 0L, Time: ProgramClock.Elapsed);
        for (var needed = forEarlier; needed < Limit.LeftForWork;)
        {
            if (await Task.WhenAny(running, Task.Delay(Pause(Limit.LeftForWork - needed))) == running)
            {
                return;
            }

            var now = (Bytes: Math.Max(last.Bytes, ResultBytes() - _bytesAtStart), Time: ProgramClock.Elapsed);
            if (now.Bytes >= TableCost.SampleBytes && TableCost.IsLarge(_campaign, _bytesAtStart + now.Bytes))
            {
                measured ??= await MeasureAsync();
            }

            var underWay = SecondsToStop * (now.Bytes - last.Bytes) / (now.Time - last.Time).TotalSeconds;
            needed = forEarlier + (Safety * (measured ?? earlier).OfResults(now.Bytes + underWay));
            last = now;
        }

        if (Limit.LeftForWork > TimeSpan.Zero)
        {
            stop.Stop($"the last {Durations.Spell(Limit.LeftForWork)} of the time limit are kept for the tables");
        }
    }

    private static TimeSpan Pause(TimeSpan slack) =>
        TimeSpan.FromTicks(Math.Clamp(slack.Ticks / LooksInTimeLeft, ShortestPause.Ticks, LongestPause.Ticks));

    private Task<TableCost> MeasureAsync() => Task.Run(() =>
    {
        try
        {
            using var journal = OpenJournal();
            return TableCost.Measure(_campaign, journal);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _log.Warning("No time is kept for the tables, since a trial of them failed: {Reason:l}", error.Message);
            return TableCost.None;
        }
    });

    private long ResultBytes()
    {
        using var journal = OpenJournal();
        return journal?.ResultBytes ?? 0;
    }

    /// <summary>Null if it is empty or out of reach. The run itself says what is wrong with it.</summary>
    private JournalReader? OpenJournal()
    {
        try
        {
            return new JournalReader(_store);
        }
        catch (StoreException)
        {
            return null;
        }
    }
}
