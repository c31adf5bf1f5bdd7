using Akka.Hosting;
using Akka.Persistence.Hosting;
using Akka.Persistence.Sql.Hosting;
using EcoSweep.Journal.Events;
using EcoSweep.Journal.Stores;
using LinqToDB;
using LinqToDB.DataProvider.PostgreSQL;
using LinqToDB.DataProvider.SQLite;

namespace EcoSweep.Cluster.Coordination;

/// <summary>Sets Akka.Persistence.Sql up to write to a store.</summary>
internal static class JournalPlugin
{
    public static void Add(AkkaConfigurationBuilder builder, JournalStore store)
    {
        var provider = store is PostgresStore
            ? PostgreSQLTools.GetDataProvider(PostgreSQLVersion.v95)
            : SQLiteTools.GetDataProvider(SQLiteProvider.Microsoft);

        // The store makes the connections, so they are checked as its own are, and the configuration holds no password.
        var newConnection = store.WriterConnections();
        var connection = new DataOptions().UseProvider(provider.Name).UseConnectionFactory(provider, _ => newConnection());
        builder
            .WithCustomSerializer("journal-events", [typeof(IJournalEvent)], system => new EventSerializer(system))
            .WithSqlPersistence(connection, PersistenceMode.Journal, autoInitialize: false)
            .AddHocon(
                $$"""
                akka.persistence.journal.sql {
                  provider-name = "{{provider.Name}}"
                  default.journal.table-name = {{JournalStore.Table}}
                }
                """,
                HoconAddMode.Prepend);
    }
}
