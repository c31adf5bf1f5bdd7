using Akka.Actor;
using Akka.Configuration;
using Akka.Hosting;
using Akka.Persistence.Hosting;
using Akka.Persistence.Sql.Hosting;
using EcoSweep.Cluster.Journal;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EcoSweep.Cluster.Hosting;

/// <summary>An actor system on Akka.Hosting. It leaves out the generic host, since signals are the command's business.</summary>
internal sealed class ActorHost(ServiceProvider services) : IAsyncDisposable
{
    public const string SystemName = "ecosweep";

    /// <summary>A hung run, or a connection to a dead machine, must not keep the process from ending.</summary>
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(3);

    public ActorSystem System { get; } = services.GetRequiredService<ActorSystem>();

    public static async Task<ActorHost> StartAsync(Config hocon, Action<AkkaConfigurationBuilder>? configure = null)
    {
        var services = new ServiceCollection()
            .AddLogging()
            .AddSingleton<IHostApplicationLifetime>(_ => null!) // Optional, but it must be registered.
            .AddAkka(SystemName, builder =>
            {
                configure?.Invoke(builder);
                builder.AddHocon(hocon, HoconAddMode.Prepend);
            })
            .BuildServiceProvider();
        var host = new ActorHost(services);
        foreach (var service in services.GetServices<IHostedService>().OfType<AkkaHostedService>())
        {
            await service.StartAsync(CancellationToken.None);
        }

        return host;
    }

    /// <summary>Passes the connection as an object, so that no dump of the configuration can show a password.</summary>
    public static void AddJournal(AkkaConfigurationBuilder builder, JournalStore store) => builder
        .WithCustomSerializer("journal-events", [typeof(IJournalEvent)], system => new EventSerializer(system))
        .WithSqlPersistence(store.DataOptions, PersistenceMode.Journal, autoInitialize: false)
        .AddHocon(
            $$"""
            akka.persistence.journal.sql {
              provider-name = "{{store.ProviderName}}"
              default.journal.table-name = {{JournalStore.Table}}
            }
            """,
            HoconAddMode.Prepend);

    public async ValueTask DisposeAsync()
    {
        var terminated = System.Terminate();
        if (await Task.WhenAny(terminated, Task.Delay(StopTimeout)) == terminated)
        {
            await services.DisposeAsync();
        }
    }
}
