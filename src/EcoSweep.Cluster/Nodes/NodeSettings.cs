using Akka.Configuration;
using EcoSweep.Contracts;

namespace EcoSweep.Cluster.Nodes;

/// <summary>The HOCON in cluster-config/, which is built into the program, under the user's own.</summary>
internal sealed class NodeSettings
{
    private readonly Config _overrides;
    private readonly Config _defaults = Embedded("defaults.conf");

    public NodeSettings(string overrides = "")
    {
        _overrides = ConfigurationFactory.ParseString(overrides);
        var known = _defaults.GetConfig("ecosweep").Root.GetObject().Items.Keys;
        if (_overrides.HasPath("ecosweep")
            && _overrides.GetConfig("ecosweep").Root.GetObject().Items.Keys.Except(known).FirstOrDefault() is { } unknown)
        {
            throw new FormatException($"ecosweep.{unknown} is not a setting; the settings are {string.Join(", ", known)}");
        }

        ReportInterval = Duration("report-interval");
        LeaseTime = Duration("lease-time");
        BackupAfter = Duration("backup-after");
        NodeTimeout = Duration("node-timeout");
        RunTimeout = Duration("run-timeout");
        CoordinatorTimeout = Duration("coordinator-timeout");
        TakeoverTimeout = Duration("takeover-timeout");
        WorkerPatience = Duration("worker-patience");
        StorePatience = Duration("store-patience");
    }

    public TimeSpan ReportInterval { get; }

    public TimeSpan LeaseTime { get; }

    public TimeSpan BackupAfter { get; }

    public TimeSpan NodeTimeout { get; }

    public TimeSpan RunTimeout { get; }

    public TimeSpan CoordinatorTimeout { get; }

    public TimeSpan TakeoverTimeout { get; }

    public TimeSpan WorkerPatience { get; }

    public TimeSpan StorePatience { get; }

    public static NodeSettings Load(string? file)
    {
        try
        {
            return new NodeSettings(file is null ? "" : File.ReadAllText(file));
        }
        catch (Exception error) when (file is not null)
        {
            throw new BadInputException($"{file}: cannot be used as settings: {error.Message}");
        }
    }

    /// <summary>The user's settings, then the named built-in files, then the defaults. The first to set a key wins.</summary>
    public Config Hocon(params string[] layers) =>
        layers.Select(Embedded).Append(_defaults).Aggregate(_overrides, (config, fallback) => config.WithFallback(fallback));

    private TimeSpan Duration(string name)
    {
        var key = "ecosweep." + name;
        var duration = (_overrides.HasPath(key) ? _overrides : _defaults).GetTimeSpan(key, allowInfinite: false);
        return duration > TimeSpan.Zero ? duration : throw new FormatException($"{key} must be a time above zero, such as 10s");
    }

    private static Config Embedded(string name)
    {
        using var reader = new StreamReader(typeof(NodeSettings).Assembly.GetManifestResourceStream(name)!);
        return ConfigurationFactory.ParseString(reader.ReadToEnd());
    }
}
