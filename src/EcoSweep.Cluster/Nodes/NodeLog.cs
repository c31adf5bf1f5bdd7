using System.Numerics;
using Serilog;
using Serilog.Core;
using Serilog.Events;
using Serilog.Formatting.Compact;

namespace EcoSweep.Cluster.Nodes;

/// <summary>A node's log: everything as compact JSON in a file of its own, and what people need on their terminal.</summary>
internal static class NodeLog
{
    /// <summary>A log that cannot be written never stops a campaign.</summary>
    public static Logger Open(string? folder, ILogEventSink terminal, bool quiet)
    {
        var log = new LoggerConfiguration()
            .MinimumLevel.Debug()
            .WriteTo.Conditional(IsOurs, to => to.Sink(terminal, quiet ? LogEventLevel.Warning : LogEventLevel.Information));
        if (folder is not null)
        {
            log.WriteTo.File(new RenderedCompactJsonFormatter(), Path.Combine(folder, Node.ProcessName + ".jsonl"));
        }

        // Akka's adapter finds its logger in the static property.
        var logger = log.CreateLogger();
        Log.Logger = logger;
        logger.Debug("Vectors have {Lanes} lanes; in hardware: {InHardware}", Vector<double>.Count, Vector.IsHardwareAccelerated);
        return logger;
    }

    private static bool IsOurs(LogEvent entry) => !entry.Properties.ContainsKey(Constants.SourceContextPropertyName);
}
