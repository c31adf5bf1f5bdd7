using System.Globalization;
using System.Text;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Reports.Live;

/// <summary>Progress in Prometheus's text format.</summary>
internal static class Metrics
{
    public const string ContentType = "text/plain; version=0.0.4";

    public static string Of(Progress progress)
    {
        var text = new StringBuilder();
        // All are gauges: even finished runs can fall, when failed ones are tried again.
        Gauge("runs", "Runs in the campaign.", [("", progress.Total)]);
        Gauge("runs_finished", "Runs that have a result, by status.",
            progress.ByStatus.Select((count, status) => (Label("status", ((RunStatus)status).Name()), (double)count)));
        if (progress.Checks.Total > 0)
        {
            Gauge("checks", "Runs to repeat at a tighter tolerance.", [("", progress.Checks.Total)]);
            Gauge("checks_finished", "Those that have a result.", [("", progress.Checks.Done)]);
        }

        Gauge("runs_per_second", "Recent throughput.", [("", progress.RunsPerSecond)]);
        Gauge("elapsed_seconds", "Time since this command started.", [("", progress.Elapsed.TotalSeconds)]);
        Gauge("remaining_seconds", "Estimated time left.", progress.TimeLeft is { } left ? [("", left.TotalSeconds)] : []);
        Gauge("node_workers", "Workers on a node.", ByNode(node => node.Workers));
        Gauge("node_runs_finished", "Runs that a node has finished.", ByNode(node => node.Done));
        Gauge("node_runs_per_second", "A node's recent throughput.", ByNode(node => node.RunsPerSecond));
        return text.ToString();

        // A node that has come back may be listed twice, and a series may appear only once.
        IEnumerable<(string, double)> ByNode(Func<NodeProgress, double> value) =>
            progress.Nodes.GroupBy(node => node.Name).Select(nodes => (Label("node", nodes.Key), nodes.Sum(value)));

        void Gauge(string name, string help, IEnumerable<(string Labels, double Value)> samples)
        {
            text.Append(CultureInfo.InvariantCulture, $"# HELP ecosweep_{name} {help}\n# TYPE ecosweep_{name} gauge\n");
            foreach (var (labels, value) in samples)
            {
                text.Append(CultureInfo.InvariantCulture,
                    $"ecosweep_{name}{{campaign=\"{Escape(progress.Campaign)}\"{labels}}} {value}\n");
            }
        }
    }

    private static string Label(string name, string value) => $",{name}=\"{Escape(value)}\"";

    private static string Escape(string value) => value.Replace("\\", "\\\\").Replace("\"", "\\\"").Replace("\n", "\\n");
}
