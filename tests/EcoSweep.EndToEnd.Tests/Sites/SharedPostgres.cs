namespace EcoSweep.EndToEnd.Tests.Sites;

/// <summary>One server for the tests of a class, which run in turn. It starts when a test first asks for it.</summary>
public sealed class SharedPostgres : IAsyncDisposable
{
    private PostgresServer _server;

    /// <summary>The server, without the last test's tables and its user ann.</summary>
    internal async Task<PostgresServer> EmptyAsync()
    {
        _server ??= await PostgresServer.StartAsync();
        _server.Execute("""
            DROP SCHEMA public CASCADE;
            DROP ROLE IF EXISTS ann;
            CREATE SCHEMA public;
            GRANT USAGE ON SCHEMA public TO PUBLIC
            """);
        return _server;
    }

    public ValueTask DisposeAsync() => _server?.DisposeAsync() ?? ValueTask.CompletedTask;
}
