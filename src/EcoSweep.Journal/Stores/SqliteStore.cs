using System.Data.Common;
using Microsoft.Data.Sqlite;

namespace EcoSweep.Journal.Stores;

/// <summary>
/// A journal in one file. It keeps SQLite's rollback journal and never uses WAL, which needs shared memory and so is unsafe
/// on network file systems and unreadable in read-only folders. Each commit holds a whole batch, so commits are few.
/// </summary>
internal sealed class SqliteStore(string path) : JournalStore
{
    // SQLite's extended result codes.
    private const int ShortRead = 522;
    private const int ReadOnlyRollback = 776;
    private const int CorruptFileSystem = 8458;
    private const int UnlockFailed = 2058;
    private const int ReadLockFailed = 2314;
    private const int LockCheckFailed = 3594;
    private const int LockFailed = 3850;

    public override string Name => path;

    public override string PersistenceId => "campaign";

    public override Func<DbConnection> WriterConnections() =>
        () => new SqliteConnection(ConnectionString(path, SqliteOpenMode.ReadWrite));

    protected override void CheckOrCreate()
    {
        using var connection = Open(path, SqliteOpenMode.ReadWriteCreate);
        if (!HasTable(connection))
        {
            Scalar(connection, CreateTable("INTEGER", "BLOB"));
        }
        else if (Scalar(connection, "PRAGMA quick_check(1)") is not "ok")
        {
            throw new InvalidDataException("SQLite finds it malformed");
        }
    }

    /// <summary>The lock on the results folder already keeps other writers out.</summary>
    public override WriterLock TryLock() => new();

    public override DbConnection OpenForReading()
    {
        try
        {
            // Write access lets SQLite undo a killed writer's half commit. Without it, SQLite settles for reading.
            return OpenChecked(path);
        }
        catch (SqliteException error) when (error.SqliteExtendedErrorCode == ReadOnlyRollback)
        {
            return OpenRepairedCopy();
        }
    }

    protected override string? Diagnose(Exception cause) => cause is SqliteException error ? Diagnose(error) : null;

    private string? Diagnose(SqliteException error) => error.SqliteErrorCode switch
    {
        SQLitePCL.raw.SQLITE_CORRUPT => Damaged("SQLite finds it malformed"),
        SQLitePCL.raw.SQLITE_NOTADB => Damaged("it is not a SQLite database"),
        SQLitePCL.raw.SQLITE_IOERR when error.SqliteExtendedErrorCode is ShortRead or CorruptFileSystem =>
            Damaged("part of it cannot be read"),
        _ when error.SqliteExtendedErrorCode is LockFailed or ReadLockFailed or LockCheckFailed or UnlockFailed =>
            $"The journal {Name} needs file locks, and its file system has none. Use a folder on another one, have it mounted "
            + "with locks (on Lustre, the option flock), or run with the journal in PostgreSQL (--store).",
        SQLitePCL.raw.SQLITE_FULL or SQLitePCL.raw.SQLITE_IOERR =>
            $"The journal {Name} cannot be written: the disk is full, over its quota or failing. The results stored so far are "
            + "safe. Make room, then run the same command again.",
        SQLitePCL.raw.SQLITE_READONLY or SQLitePCL.raw.SQLITE_CANTOPEN =>
            $"The journal {Name} cannot be opened or written. Check its permissions and its folder's, and the free space.",
        SQLitePCL.raw.SQLITE_BUSY =>
            $"The journal {Name} is locked by another program, or its file system refuses locks. "
            + "Close that program and run the same command again, or use a folder elsewhere.",
        _ => null,
    };

    private SqliteConnection OpenChecked(string file)
    {
        var connection = Open(file, SqliteOpenMode.ReadWrite);
        try
        {
            return HasTable(connection) ? connection : throw Empty();
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private SqliteConnection OpenRepairedCopy()
    {
        var folder = Directory.CreateTempSubdirectory("ecosweep-");
        var copy = Path.Combine(folder.FullName, "campaign.db");
        foreach (var suffix in new[] { "", "-journal" })
        {
            File.Copy(path + suffix, copy + suffix);
            new FileInfo(copy + suffix).IsReadOnly = false;
        }

        var connection = OpenChecked(copy);
        connection.Disposed += (_, _) => folder.Delete(recursive: true);
        return connection;
    }

    /// <summary>False for an empty database.</summary>
    private static bool HasTable(SqliteConnection connection) =>
        Scalar(connection, $"SELECT max(name = '{Table}') FROM sqlite_master") is long found
        && (found == 1 ? true : throw new InvalidDataException("it is some other program's database"));

    private static SqliteConnection Open(string file, SqliteOpenMode mode)
    {
        var connection = new SqliteConnection(ConnectionString(file, mode));
        connection.Open();
        // The driver's own retries sleep for 150 ms at a time, which would starve a reader beside a busy writer.
        SQLitePCL.raw.sqlite3_busy_timeout(connection.Handle, 30_000);
        return connection;
    }

    // Without pooling, the file is closed and whole between commits, and a network file system shows it to other machines.
    private static string ConnectionString(string file, SqliteOpenMode mode) =>
        new SqliteConnectionStringBuilder { DataSource = Path.GetFullPath(file), Mode = mode, Pooling = false }.ToString();
}
