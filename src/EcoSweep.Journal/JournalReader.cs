using System.Data.Common;
using EcoSweep.Contracts;
using EcoSweep.Journal.Events;
using EcoSweep.Journal.Stores;

namespace EcoSweep.Journal;

/// <summary>
/// Reads a journal without an actor system. Events are only ever appended, so it fixes the last one when it opens, and then
/// reads in short queries that never keep the writer waiting for long.
/// </summary>
internal sealed class JournalReader : IJournalReader
{
    private const int PageBytes = 4 << 20;
    private const int PageEvents = 256;

    private readonly JournalStore _store;
    private readonly DbConnection _connection;
    private readonly List<long> _pageEnds = [];
    private readonly List<long> _manifestEntries = [];
    private readonly Dictionary<long, long> _partEntrySizes = [];
    private readonly List<Execution> _executions = [];
    private readonly ExecutionStarted _start;

    /// <param name="store">Where the journal is.</param>
    /// <param name="design">The manifest is then the last one that has this hash, if there is one.</param>
    /// <param name="asOf">The journal is then read as it stood at that time.</param>
    public JournalReader(JournalStore store, string? design = null, DateTimeOffset? asOf = null)
    {
        _store = store;
        _connection = _store.Guard(store.OpenForReading);
        try
        {
            _start = _store.Guard(() => ReadOutline(design, asOf ?? DateTimeOffset.MaxValue));
        }
        catch
        {
            _connection.Dispose();
            throw;
        }
    }

    public byte[] Manifest => field ??= _store.Guard(() => ManifestOf(_start));

    public IReadOnlyList<Execution> Executions => _executions;

    /// <summary>The size of all the batches of results, earlier designs' too.</summary>
    public long ResultBytes { get; private set; }

    private IEnumerable<(long After, long Last)> Pages => _pageEnds.Prepend(0).Zip(_pageEnds);

    public IEnumerable<RunRecord> Records() => Records(Pages);

    /// <summary>The latest few megabytes come first.</summary>
    public IEnumerable<RunRecord> RecentRecords() => Records(Pages.Reverse());

    /// <summary>Every manifest that was run, oldest first. They can be large, so they are read again one at a time.</summary>
    public IEnumerable<byte[]> Manifests() =>
        _manifestEntries.Select(number => _store.Guard(() => ManifestOf(Entry<ExecutionStarted>(number))));

    /// <summary>Each run's latest status, without decoding its result.</summary>
    public Dictionary<RunId, StatusCode> Statuses()
    {
        var history = new History();
        foreach (var batch in Batches<RunsDone>(Pages, withPayloads: false))
        {
            history.Apply(batch);
        }

        return history.Statuses;
    }

    public void Dispose() => _connection.Dispose();

    private IEnumerable<RunRecord> Records(IEnumerable<(long After, long Last)> pages) =>
        Batches<ResultsRecorded>(pages, withPayloads: true).SelectMany(batch => batch.Records);

    private IEnumerable<T> Batches<T>(IEnumerable<(long After, long Last)> pages, bool withPayloads) =>
        pages.SelectMany(page => _store.Guard(() =>
            Query($"CASE WHEN manifest = '{EventFormat.Results}' THEN message END", page.After, page.Last, row => row[0])
                .OfType<byte[]>()
                .Select(bytes => (T)EventFormat.Decode(EventFormat.Results, bytes, withPayloads))
                .ToList()));

    private T Entry<T>(long number) =>
        Query("manifest, message", number - 1, number, row => EventFormat.Decode(row.GetString(0), (byte[])row[1], false))
            .Cast<T>().Single();

    private byte[] ManifestOf(ExecutionStarted started)
    {
        if (started.InParts is not { } design)
        {
            return started.Manifest;
        }

        // An entry is a little longer than its part.
        var sizes = design.Entries.Select(number => _partEntrySizes.GetValueOrDefault(number));
        using var joined = new MemoryStream(checked((int)sizes.Sum()));
        foreach (var number in design.Entries.Where(_partEntrySizes.ContainsKey))
        {
            joined.Write(Entry<DesignPartStored>(number).Bytes);
        }

        var manifest = joined.ToArray();
        return DesignHash.Of(manifest) == design.Hash ? manifest : throw new InvalidDataException("a design lacks a part");
    }

    /// <summary>Returns the start that has the design to be read.</summary>
    private ExecutionStarted ReadOutline(string? design, DateTimeOffset asOf)
    {
        ExecutionStarted? latest = null, wanted = null;
        List<MachineInfo> machines = [];
        long count = 0, pageBytes = 0;
        while (OutlineAfter(count).TakeWhile(row => row.Time <= asOf).ToList() is { Count: > 0 } rows)
        {
            foreach (var (number, time, size, name, fact) in rows)
            {
                var mayComeFirst = fact is ExecutionStarted || name == EventFormat.DesignPart;
                if (number != ++count || (_executions.Count == 0 && !mayComeFirst))
                {
                    throw new InvalidDataException($"entry {count} is missing");
                }

                if ((pageBytes += size) >= PageBytes || count % PageEvents == 0)
                {
                    _pageEnds.Add(count);
                    pageBytes = 0;
                }

                if (name == EventFormat.DesignPart)
                {
                    // It belongs to the start that follows it, and so does not lengthen the one before.
                    _partEntrySizes.Add(number, size);
                    continue;
                }

                if (fact is ExecutionStarted started)
                {
                    if (started.Manifest.Length > 0 || started.InParts is not null)
                    {
                        latest = started;
                        _manifestEntries.Add(number);
                    }

                    wanted = design is not null && started.Design == design ? started : wanted;
                    _executions.Add(new Execution(started.Version, time, time, machines = []));
                }
                else if (fact is NodeJoined joined && !machines.Contains(joined.Machine))
                {
                    machines.Add(joined.Machine);
                }

                _executions[^1] = _executions[^1] with { LastWrite = time };
                ResultBytes += name == EventFormat.Results ? size : 0;
            }
        }

        _pageEnds.Add(count);
        return wanted ?? latest ?? throw _store.Empty();
    }

    /// <summary>Leaves the content of the bulky kinds unread.</summary>
    private List<OutlineRow> OutlineAfter(long number) => Query(
        "sequence_number, created, length(message), manifest, "
            + $"CASE WHEN manifest NOT IN ('{EventFormat.Results}', '{EventFormat.DesignPart}') THEN message END",
        number,
        long.MaxValue,
        row => new OutlineRow(
            row.GetInt64(0),
            new DateTimeOffset(row.GetInt64(1), TimeSpan.Zero),
            row.GetInt64(2),
            row.GetString(3),
            row.IsDBNull(4) ? null : EventFormat.Decode(row.GetString(3), (byte[])row[4], withPayloads: false)));

    private List<T> Query<T>(string columns, long after, long last, Func<DbDataReader, T> read)
    {
        using var command = _connection.CreateCommand();
        command.CommandText = $"""
            SELECT {columns} FROM {JournalStore.Table}
            WHERE persistence_id = @id AND sequence_number > @after AND sequence_number <= @last
            ORDER BY sequence_number LIMIT {PageEvents}
            """;
        foreach (var (name, value) in new (string, object)[] { ("id", _store.PersistenceId), ("after", after), ("last", last) })
        {
            var parameter = command.CreateParameter();
            (parameter.ParameterName, parameter.Value) = (name, value);
            command.Parameters.Add(parameter);
        }

        using var reader = command.ExecuteReader();
        List<T> rows = [];
        while (reader.Read())
        {
            rows.Add(read(reader));
        }

        return rows;
    }

    private sealed record OutlineRow(long Number, DateTimeOffset Time, long Size, string Name, IJournalEvent? Fact);
}
