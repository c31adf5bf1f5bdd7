using System.Buffers.Binary;
using System.Data.Common;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography;
using System.Text;
using Npgsql;

namespace EcoSweep.Journal.Stores;

/// <summary>A journal on a PostgreSQL server. One table holds all campaigns, each under its name.</summary>
internal sealed class PostgresStore(PostgresUrl url, string campaign) : JournalStore
{
    /// <summary>The one that answered last, which the writer then shares with its lock.</summary>
    private PostgresHost _host = url.Hosts[0];

    public PostgresUrl Url => url;

    public override string Name => $"of '{campaign}' at {url}";

    public override string PersistenceId => campaign;

    public override Func<DbConnection> WriterConnections()
    {
        var host = _host;
        return () => url.NewConnection(host, pooled: true);
    }

    public override bool IsOutage(Exception error) => Causes(error).Any(cause =>
        cause is NpgsqlException { IsTransient: true } or TimeoutException or OperationCanceledException
            // A server that shuts down or drops an idle session, and a write that lost the race with a takeover.
            or PostgresException { SqlState: ['5', '7', ..] or PostgresErrorCodes.UniqueViolation });

    protected override void CheckOrCreate()
    {
        using var connection = Open();
        if (Scalar(connection, $"SELECT to_regclass('{Table}') IS NULL") is true)
        {
            // Two sessions that create the same table at once collide, even with IF NOT EXISTS.
            Scalar(connection, $"SELECT pg_advisory_lock({Key("table")})");
            Scalar(connection, CreateTable("BIGINT GENERATED ALWAYS AS IDENTITY", "BYTEA"));
        }
    }

    public override WriterLock? TryLock() => TryLock("writer of " + campaign);

    /// <summary>Held while a coordinator looks for the others, so that two never found a cluster at once.</summary>
    public WriterLock? TryLockFounding() => TryLock("founder of " + campaign);

    public override DbConnection OpenForReading() => Open();

    protected override string? Diagnose(Exception cause) => cause switch
    {
        PostgresException { SqlState: PostgresErrorCodes.UndefinedTable } => Empty().Message,
        PostgresException { SqlState: PostgresErrorCodes.InvalidPassword } =>
            $"The server {url} refused the password. {url.PasswordAdvice}",
        PostgresException { SqlState: PostgresErrorCodes.InsufficientPrivilege } error =>
            $"The journal {Name} failed: {error.MessageText}. The user needs CONNECT on the database, "
            + $"SELECT and INSERT on {Table}, and CREATE on the schema until that table exists.",
        PostgresException error => $"The journal {Name} failed: {error.MessageText}.",
        NpgsqlException { InnerException: AuthenticationException } =>
            $"The server {url} failed the TLS check. Its certificate must come from {url.Authority}, "
            + "and for verify-full have the host's name.",
        NpgsqlException { InnerException: { } inner } => $"The server {url} cannot be reached: {inner.Message}",
        NpgsqlException => $"The server {url} cannot be used: {cause.Message}. {url.PasswordAdvice}",
        _ => null,
    };

    private SessionLock? TryLock(string name)
    {
        var connection = Open();
        SessionLock? held = null;
        try
        {
            // The server ends a session that falls silent, so a frozen or cut-off holder loses the lock as a dead one does.
            Scalar(connection, connection.PostgreSqlVersion.Major >= 14
                ? "SET idle_session_timeout = '10s'"
                : "SET tcp_keepalives_idle = 4; SET tcp_keepalives_interval = 2; SET tcp_keepalives_count = 3");
            return held = Scalar(connection, $"SELECT pg_try_advisory_lock({Key(name)})") is true ? new(connection) : null;
        }
        finally
        {
            if (held is null)
            {
                connection.Dispose();
            }
        }
    }

    /// <summary>
    /// As in libpq, the next host is tried if one cannot be reached or is not ready, but not if it refuses the user.
    /// </summary>
    private NpgsqlConnection Open()
    {
        List<PostgresHost> hosts = [.. url.Hosts.Prepend(_host).Distinct()];
        for (var at = 0; ; at++)
        {
            try
            {
                var connection = Open(hosts[at]);
                _host = hosts[at];
                return connection;
            }
            catch (Exception error) when (at < hosts.Count - 1 && (IsOutage(error) || error is SocketException))
            {
                // The last host's failure is the one that is told.
            }
        }
    }

    private NpgsqlConnection Open(PostgresHost host)
    {
        var connection = url.NewConnection(host, pooled: false);
        connection.Open();
        if (url.NeedsPrimary && Scalar(connection, "SHOW transaction_read_only") is "on")
        {
            connection.Dispose();
            throw new NpgsqlException(
                "No primary.", new IOException($"{host.Name} only reads, and no later host is the primary."));
        }

        return connection;
    }

    private static long Key(string name) =>
        BinaryPrimitives.ReadInt64LittleEndian(SHA256.HashData(Encoding.UTF8.GetBytes("ecosweep " + name))) & long.MaxValue;

    /// <summary>An advisory lock, which lasts as long as its session.</summary>
    private sealed class SessionLock : WriterLock
    {
        private readonly CancellationTokenSource _released = new();

        public SessionLock(NpgsqlConnection connection) => Lost = KeepAliveAsync(connection, _released.Token);

        public override Task Lost { get; }

        public override void Dispose()
        {
            _released.Cancel();
            Task.WaitAny([Lost], TimeSpan.FromSeconds(1));
            base.Dispose();
        }

        private static async Task KeepAliveAsync(NpgsqlConnection connection, CancellationToken released)
        {
            await using (connection)
            {
                await using var ping = new NpgsqlCommand("SELECT 1", connection) { CommandTimeout = 10 };
                while (true)
                {
                    await Task.Delay(TimeSpan.FromSeconds(1), released);
                    await ping.ExecuteNonQueryAsync(CancellationToken.None);
                }
            }
        }
    }
}
