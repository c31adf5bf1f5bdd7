using System.Text.Json.Nodes;
using EcoSweep.Ecology;

namespace EcoSweep.Cli.Running;

/// <summary>What <c>status --json</c> prints. Scripts rely on these keys.</summary>
internal static class StatusJson
{
    public static string Line(Status status) => Of(status).ToJsonString();

    public static JsonObject Of(Status status)
    {
        var progress = status.Progress;
        return new JsonObject
        {
            ["campaign"] = progress.Campaign,
            ["state"] = status.State,
            ["runs"] = progress.Total,
            ["done"] = progress.Done,
            ["by_status"] = new JsonObject(Enum.GetValues<RunStatus>()
                .Select(one => KeyValuePair.Create(one.Name(), (JsonNode?)progress.ByStatus[(int)one]))),
            ["runs_per_second"] = progress.RunsPerSecond,
            ["elapsed_seconds"] = progress.Elapsed.TotalSeconds,
            ["seconds_left"] = progress.TimeLeft?.TotalSeconds,
            ["nodes"] = new JsonArray(
            [
                .. progress.Nodes.Select(node => new JsonObject
                {
                    ["name"] = node.Name,
                    ["state"] = node.State,
                    ["workers"] = node.Workers,
                    ["done"] = node.Done,
                    ["runs_per_second"] = node.RunsPerSecond,
                }),
            ]),
            ["recent_failures"] = new JsonArray(
            [
                .. progress.RecentFailures.Select(failure => new JsonObject
                {
                    ["time"] = failure.When,
                    ["run"] = failure.Run,
                    ["node"] = failure.Node,
                    ["message"] = failure.Message,
                }),
            ]),
        };
    }
}
