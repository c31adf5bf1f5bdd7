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
    private readonly List<Execution> _executions = [];

    /// <param name="store">Where the journal is.</param>
    /// <param name="design">The manifest is then the last one that has this hash, if there is one.</param>
    /// <param name="asOf">The journal is then read as it stood at that time.</param>
    public JournalReader(JournalStore store, string? design = null, DateTimeOffset? asOf = null)
    {
        _store = store;
        _connection = _store.Guard(store.OpenForReading);
        try
        {
            Manifest = _store.Guard(() => ReadOutline(design, asOf ?? DateTimeOffset.MaxValue));
        }
        catch
        {
            _connection.Dispose();
            throw;
        }
    }

    public byte[] Manifest { get; }

    public IReadOnlyList<Execution> Executions => _executions;

    public IEnumerable<RunRecord> Records() => Batches<ResultsRecorded>(withPayloads: true).SelectMany(batch => batch.Records);

    /// <summary>Every manifest that was run, oldest first. They can be large, so they are read again one at a time.</summary>
    public IEnumerable<byte[]> Manifests() => _manifestEntries.Select(number => _store.Guard(() =>
        Query("manifest, message", number - 1, number, row => EventFormat.Decode(row.GetString(0), (byte[])row[1], false))
            .Cast<ExecutionStarted>().Single().Manifest));

    /// <summary>Each run's latest status, without decoding its result.</summary>
    public Dictionary<RunId, StatusCode> Statuses()
    {
        var history = new History();
        foreach (var batch in Batches<RunsDone>(withPayloads: false))
        {
            history.Apply(batch);
        }

        return history.Statuses;
    }

    public void Dispose() => _connection.Dispose();

    private IEnumerable<T> Batches<T>(bool withPayloads) =>
        _pageEnds.Zip(_pageEnds.Prepend(0), (last, after) => (After: after, Last: last)).SelectMany(page => _store.Guard(() =>
            Query("manifest, message", page.After, page.Last, row => (Name: row.GetString(0), Bytes: (byte[])row[1]))
                .Where(row => row.Name == EventFormat.Results)
                .Select(row => (T)EventFormat.Decode(row.Name, row.Bytes, withPayloads))
                .ToList()));

    private byte[] ReadOutline(string? design, DateTimeOffset asOf)
    {
        byte[]? latest = null, wanted = null;
        List<MachineInfo> machines = [];
        long count = 0, pageBytes = 0;
        while (OutlineAfter(count).TakeWhile(row => row.Time <= asOf).ToList() is { Count: > 0 } rows)
        {
            foreach (var (number, time, size, fact) in rows)
            {
                if (number != ++count || (count == 1 && fact is not ExecutionStarted))
                {
                    throw new InvalidDataException($"entry {count} is missing");
                }

                if (fact is ExecutionStarted started)
                {
                    if (started.Manifest.Length > 0)
                    {
                        latest = started.Manifest;
                        _manifestEntries.Add(number);
                    }

                    wanted = design is not null && DesignHash.Of(started.Manifest) == design ? started.Manifest : wanted;
                    _executions.Add(new Execution(started.Version, time, time, machines = []));
                }
                else if (fact is NodeJoined joined && !machines.Contains(joined.Machine))
                {
                    machines.Add(joined.Machine);
                }

                _executions[^1] = _executions[^1] with { LastWrite = time };
                if ((pageBytes += size) >= PageBytes || count % PageEvents == 0)
                {
                    _pageEnds.Add(count);
                    pageBytes = 0;
                }
            }
        }

        _pageEnds.Add(count);
        return wanted ?? latest ?? throw _store.Empty();
    }

    private List<(long Number, DateTimeOffset Time, long Size, IJournalEvent? Fact)> OutlineAfter(long number) => Query(
        $"sequence_number, created, length(message), manifest, CASE WHEN manifest <> '{EventFormat.Results}' THEN message END",
        number,
        long.MaxValue,
        row => (
            row.GetInt64(0),
            new DateTimeOffset(row.GetInt64(1), TimeSpan.Zero),
            row.GetInt64(2),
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
}
