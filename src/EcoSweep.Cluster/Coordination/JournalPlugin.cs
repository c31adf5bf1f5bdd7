using Akka.Hosting;
using Akka.Persistence.Hosting;
using Akka.Persistence.Sql.Hosting;
using EcoSweep.Journal.Events;
using EcoSweep.Journal.Stores;
using LinqToDB;

namespace EcoSweep.Cluster.Coordination;

/// <summary>Sets Akka.Persistence.Sql up to write to a store.</summary>
internal static class JournalPlugin
{
    public static void Add(AkkaConfigurationBuilder builder, JournalStore store)
    {
        var provider = store is PostgresStore ? ProviderName.PostgreSQL95 : ProviderName.SQLiteMS;

        // The connection is passed as an object, so that no dump of the configuration can show a password.
        var connection = new DataOptions().UseConnectionString(provider, store.WriterConnectionString);
        builder
            .WithCustomSerializer("journal-events", [typeof(IJournalEvent)], system => new EventSerializer(system))
            .WithSqlPersistence(connection, PersistenceMode.Journal, autoInitialize: false)
            .AddHocon(
                $$"""
                akka.persistence.journal.sql {
                  provider-name = "{{provider}}"
                  default.journal.table-name = {{JournalStore.Table}}
                }
                """,
                HoconAddMode.Prepend);
    }
}
