using System.Text.Json;
using EcoSweep.Campaigns;
using EcoSweep.Ecology;
using EcoSweep.Files;

namespace EcoSweep.Reports.Exporting;

/// <summary>A folder's provenance.json, read back. It is written after the tables, and so tells which those are.</summary>
internal sealed class ProvenanceFile(JsonElement json)
{
    /// <summary>When the journal had last been written to; null if no coordinator had begun.</summary>
    public DateTimeOffset? JournalTime => OrDefault(() =>
        json.GetProperty("executions").EnumerateArray()
            .Select(execution => (DateTimeOffset?)execution.GetProperty("last_write").GetDateTimeOffset())
            .LastOrDefault());

    /// <summary>Null if the folder has no such file.</summary>
    public static ProvenanceFile? Read(ResultsFolder folder)
    {
        var path = folder.PathOf(FileNames.Provenance);
        return File.Exists(path) ? new ProvenanceFile(OrDefault(() => JsonElement.Parse(File.ReadAllText(path)))) : null;
    }

    /// <summary>Whether the tables are this campaign's, with just so many runs of each status.</summary>
    /// <remarks>Tables that have all the runs are still partial while they lack checks.</remarks>
    public bool Describes(Campaign campaign, IReadOnlyList<long> byStatus, bool isPartial) => OrDefault(() =>
    {
        var counts = Enum.GetValues<RunStatus>().Select(status => json.GetProperty("by_status").GetProperty(status.Name()));
        var tables = json.GetProperty("tables").EnumerateArray().Select(table => table.GetProperty("sha256").GetString());
        var revisions = json.GetProperty("models").EnumerateArray().Select(model => model.GetProperty("revision").GetInt32());
        return json.GetProperty("campaign").GetProperty("source").GetString() == campaign.Source
            && json.GetProperty("partial").GetBoolean() == isPartial
            && tables.SequenceEqual(campaign.Inputs.Select(input => input.Sha256))
            && revisions.SequenceEqual(campaign.Models.Select(model => model.Revision))
            && counts.Select(count => count.GetInt64()).SequenceEqual(byStatus);
    });

    /// <summary>A file of this name may be anyone's.</summary>
    private static T? OrDefault<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return default;
        }
    }
}
