using System.Data.Common;
using EcoSweep.Journal.Events;

namespace EcoSweep.Journal.Stores;

/// <summary>A database that holds a campaign's journal, in one table that Akka.Persistence.Sql appends to.</summary>
internal abstract class JournalStore
{
    public const string Table = "ecosweep_journal";

    /// <summary>Names the store for people. It never holds a password.</summary>
    public abstract string Name { get; }

    /// <summary>Tells this campaign's events from others in the table.</summary>
    public abstract string PersistenceId { get; }

    /// <summary>Makes the writer's connections, not yet open. All lead to the database that answered last before now.</summary>
    public abstract Func<DbConnection> WriterConnections();

    /// <summary>Whether the store was reachable before and may be again, so that waiting makes sense.</summary>
    public virtual bool IsOutage(Exception error) => false;

    /// <summary>Checks the store, and creates the table if it is new.</summary>
    public void Prepare() => Guard(() =>
    {
        CheckOrCreate();
        return true;
    });

    /// <summary>Becomes the campaign's only writer, or returns null if there is one already.</summary>
    public abstract WriterLock? TryLock();

    public bool HasWriter()
    {
        using var probe = Guard(TryLock);
        return probe is null;
    }

    public abstract DbConnection OpenForReading();

    /// <summary>Turns whatever a use of the store throws into a <see cref="StoreException"/>.</summary>
    public T Guard<T>(Func<T> use)
    {
        try
        {
            return use();
        }
        catch (Exception error) when (error is not (StoreException or OutOfMemoryException))
        {
            throw Explain(error);
        }
    }

    /// <summary>Says what went wrong, and what to do about it.</summary>
    public StoreException Explain(Exception error)
    {
        var causes = Causes(error).ToList();
        if (causes.OfType<StoreException>().FirstOrDefault() is { } explained)
        {
            return explained;
        }

        var message = causes.Select(cause => cause switch
        {
            UnknownEventException => $"The journal {Name} was written by a later release: {cause.Message}. Update ecosweep.",
            InvalidDataException or InvalidCastException => Damaged(cause.Message),
            _ => Diagnose(cause),
        }).FirstOrDefault(text => text is not null);
        return new StoreException(message ?? $"The journal {Name} failed: {causes[^1].Message}", error);
    }

    public StoreException Empty() => new($"The journal {Name} holds no campaign yet.") { IsEmpty = true };

    protected abstract void CheckOrCreate();

    protected abstract string? Diagnose(Exception cause);

    protected string Damaged(string detail) =>
        $"The journal {Name} is damaged ({detail}). It was left as it is. "
        + "Restore it from a copy, or start afresh elsewhere with --out.";

    protected static IEnumerable<Exception> Causes(Exception error)
    {
        for (var cause = error; cause is not null; cause = cause.InnerException)
        {
            yield return cause;
        }
    }

    /// <summary>Akka.Persistence.Sql's own columns. Making them here fixes the format, and starts faster.</summary>
    protected static string CreateTable(string orderingType, string bytesType) => $"""
        CREATE TABLE IF NOT EXISTS {Table} (
            ordering {orderingType} PRIMARY KEY,
            persistence_id TEXT NOT NULL,
            sequence_number BIGINT NOT NULL,
            created BIGINT NOT NULL,
            deleted BOOLEAN NOT NULL,
            manifest TEXT,
            identifier INTEGER,
            writer_uuid TEXT,
            tags TEXT,
            message {bytesType} NOT NULL,
            UNIQUE (persistence_id, sequence_number))
        """;

    protected static object? Scalar(DbConnection connection, string sql)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        return command.ExecuteScalar();
    }
}

/// <summary>The right to write a campaign's journal. It ends with the process at the latest.</summary>
internal class WriterLock : IDisposable
{
    /// <summary>Faults if the right is lost.</summary>
    public virtual Task Lost { get; } = new TaskCompletionSource().Task;

    public virtual void Dispose()
    {
    }
}

/// <summary>The journal cannot be used. The message is complete, and meant for the user.</summary>
internal sealed class StoreException(string message, Exception? cause = null) : IOException(message, cause)
{
    /// <summary>Nothing is wrong, but no coordinator has written to the journal yet.</summary>
    public bool IsEmpty { get; init; }
}
