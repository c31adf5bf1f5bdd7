using Akka.Actor;
using Akka.Configuration;
using Akka.Hosting;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace EcoSweep.Cluster.Nodes;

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

    public async ValueTask DisposeAsync()
    {
        var terminated = System.Terminate();
        if (await Task.WhenAny(terminated, Task.Delay(StopTimeout)) == terminated)
        {
            await services.DisposeAsync();
        }
    }
}
