using System.Text.Json;
using System.Text.Json.Nodes;
using EcoSweep.Journal.Stores;

namespace EcoSweep.Journal;

/// <summary>The content of store.json. The password is left out of it.</summary>
internal sealed record StorePointer(string Url, string Campaign, string Design)
{
    /// <summary>
    /// Null if the file is missing, or is not one. Its URL is read apart, as a fault there may be the environment's.
    /// </summary>
    public static StorePointer? TryRead(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        try
        {
            var json = JsonElement.Parse(File.ReadAllText(path));
            string Text(string key) => json.GetProperty(key).GetString() ?? throw new KeyNotFoundException();
            return LibpqOptions.IsUrl(Text("url")) ? new StorePointer(Text("url"), Text("campaign"), Text("design")) : null;
        }
        catch (Exception error) when (error is JsonException or KeyNotFoundException or InvalidOperationException)
        {
            return null;
        }
    }

    public string ToJson()
    {
        var json = new JsonObject { ["url"] = Url, ["campaign"] = Campaign, ["design"] = Design };
        return json.ToJsonString(new JsonSerializerOptions { WriteIndented = true }) + "\n";
    }
}
