using System.Text.Json;
using System.Text.Json.Nodes;
using EcoSweep.Contracts;
using EcoSweep.Ecology;

namespace EcoSweep.Cli.Watching;

/// <summary>What <c>status --json</c> prints, and a run keeps as its snapshot. Scripts rely on these keys.</summary>
internal static class StatusJson
{
    public static string Line(Status status) => Of(status).ToJsonString();

    public static JsonObject Of(Status status)
    {
        var progress = status.Progress;
        var json = new JsonObject
        {
            ["campaign"] = progress.Campaign,
            ["state"] = status.StateName,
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
                    ["bytes_per_second"] = node.BytesPerSecond,
                    ["limited_by_link"] = node.IsLimitedByLink,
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
        if (progress.Checks.Total > 0)
        {
            json["checks"] = progress.Checks.Total;
            json["checks_done"] = progress.Checks.Done;
        }

        return json;
    }

    /// <summary>Null for a line that another release wrote in another shape.</summary>
    public static Progress? TryParse(string line)
    {
        try
        {
            return ParseProgress(JsonElement.Parse(line));
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return null;
        }
    }

    private static Progress ParseProgress(JsonElement json)
    {
        var byStatus = Enum.GetValues<RunStatus>()
            .Select(one => json.GetProperty("by_status").GetProperty(one.Name()).GetInt64());
        var secondsLeft = json.GetProperty("seconds_left");
        return new Progress(Text(json, "campaign"), json.GetProperty("runs").GetInt64(), [.. byStatus])
        {
            Checks = json.TryGetProperty("checks", out var checks)
                ? new CheckCount(checks.GetInt64(), json.GetProperty("checks_done").GetInt64())
                : default,
            RunsPerSecond = json.GetProperty("runs_per_second").GetDouble(),
            Elapsed = TimeSpan.FromSeconds(json.GetProperty("elapsed_seconds").GetDouble()),
            TimeLeft = secondsLeft.ValueKind == JsonValueKind.Null ? null : TimeSpan.FromSeconds(secondsLeft.GetDouble()),
            Nodes = [.. json.GetProperty("nodes").EnumerateArray().Select(ParseNode)],
            RecentFailures = [.. json.GetProperty("recent_failures").EnumerateArray().Select(ParseFailure)],
        };
    }

    private static NodeProgress ParseNode(JsonElement json) => new(
        Text(json, "name"),
        Text(json, "state"),
        json.GetProperty("workers").GetInt32(),
        json.GetProperty("done").GetInt64(),
        json.GetProperty("runs_per_second").GetDouble())
    {
        BytesPerSecond = json.TryGetProperty("bytes_per_second", out var bytes) ? bytes.GetDouble() : 0,
        IsLimitedByLink = json.TryGetProperty("limited_by_link", out var isLimited) && isLimited.GetBoolean(),
    };

    private static RunFailure ParseFailure(JsonElement json) =>
        new(json.GetProperty("time").GetDateTimeOffset(), Text(json, "run"), Text(json, "node"), Text(json, "message"));

    private static string Text(JsonElement json, string key) => json.GetProperty(key).GetString() ?? "";
}
