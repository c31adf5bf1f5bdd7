using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Results;
using EcoSweep.Contracts;
using EcoSweep.Ecology;
using EcoSweep.Reports.Tables;

namespace EcoSweep.Reports.Exporting;

/// <summary>Writes provenance.json: what was run, from which inputs, by which release, where and when.</summary>
internal static class Provenance
{
    public static void Write(Stream stream, CampaignResults results, IEnumerable<ResultTable> tables)
    {
        var encoder = JavaScriptEncoder.Create(UnicodeRanges.All);
        var options = new JsonWriterOptions { Indented = true, NewLine = "\n", Encoder = encoder };
        using var json = new Utf8JsonWriter(stream, options);
        json.WriteStartObject();
        json.WriteString("version", Release.Version);
        json.WriteBoolean("partial", results.IsPartial);
        json.WriteNumber("cells", results.Design.CellCount);
        json.WriteNumber("runs", results.Design.RunCount);
        json.WriteNumber("done", results.Done);
        json.WriteStartObject("by_status");
        foreach (var status in Enum.GetValues<RunStatus>())
        {
            json.WriteNumber(status.Name(), results.ByStatus[(int)status]);
        }

        json.WriteEndObject();
        json.WriteCampaign(results.Campaign);
        json.WriteObjects("models", results.Campaign.Models, model =>
        {
            json.WriteString("name", model.Name);
            json.WriteNumber("revision", model.Revision);
            json.WriteSettings("defaults", model.Defaults.Select(parameter => new Setting(parameter.Name, parameter.Value)));
            json.WriteArray("citations", model.Citations, json.WriteStringValue);
            if (model.Equations != "")
            {
                json.WriteString("equations", model.Equations);
            }
        });
        json.WriteObjects("tables", results.Campaign.Inputs, input =>
        {
            json.WriteString("table", input.Role);
            json.WriteString("path", input.Path);
            json.WriteString("sha256", input.Sha256);
        });
        json.WriteObjects("executions", results.Executions, json.WriteExecution);
        json.WriteColumns(tables);
        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }

    /// <summary>A CSV file cannot say that its 01 or TRUE is text.</summary>
    private static void WriteColumns(this Utf8JsonWriter json, IEnumerable<ResultTable> tables)
    {
        json.WriteStartObject("columns");
        foreach (var table in tables)
        {
            json.WriteStartObject(table.Stem);
            foreach (var column in table.Columns)
            {
                json.WriteString(column.Name, column.Type.ToString().ToLowerInvariant());
            }

            json.WriteEndObject();
        }

        json.WriteEndObject();
    }

    private static void WriteExecution(this Utf8JsonWriter json, Execution execution)
    {
        json.WriteString("version", execution.Version);
        json.WriteString("started", execution.Started);
        json.WriteString("last_write", execution.LastWrite);
        json.WriteObjects("machines", execution.Machines, machine =>
        {
            json.WriteString("node", machine.Node);
            json.WriteString("system", machine.System);
            json.WriteString("architecture", machine.Architecture);
            json.WriteString("runtime", machine.Runtime);
            json.WriteNumber("workers", machine.Workers);

            // Later releases admit no node of another.
            json.WriteString("version", execution.Version == Release.First ? null : execution.Version);
        });
    }
}
