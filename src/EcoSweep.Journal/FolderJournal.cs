using System.Text.Json;
using System.Text.Json.Nodes;
using EcoSweep.Contracts;
using EcoSweep.Files;
using EcoSweep.Journal.Stores;

namespace EcoSweep.Journal;

internal static class FolderJournal
{
    /// <summary>
    /// Opens the journal whatever its store, also while a campaign runs. It throws <see cref="StoreException"/>.
    /// </summary>
    public static JournalReader OpenJournal(this ResultsFolder folder)
    {
        if (File.Exists(folder.Database))
        {
            return new JournalReader(new SqliteStore(folder.Database));
        }

        var (url, campaign, design) = ReadPointer(folder)
            ?? throw new BadInputException(
                $"{folder.Path} holds no results: it has no campaign.db. Name the folder that `ecosweep run` wrote.");
        return new JournalReader(new PostgresStore(url, campaign), design);
    }

    /// <summary>The store that a run should write to: the given server, or else whatever the folder used before.</summary>
    public static JournalStore ChooseStore(this ResultsFolder folder, PostgresUrl? url, string campaign)
    {
        if (url is not null && File.Exists(folder.Database))
        {
            throw new BadInputException(
                $"{folder.Path} already has its journal in campaign.db. Leave out --store, or choose another --out.");
        }

        return File.Exists(folder.Database) || (url ?? ReadPointer(folder)?.Url) is not { } server
            ? new SqliteStore(folder.Database)
            : new PostgresStore(server, campaign);
    }

    /// <summary>Notes where the journal is, if it is not in the folder. The password is left out.</summary>
    public static void PointTo(this ResultsFolder folder, JournalStore store, IWorkload workload)
    {
        if (store is PostgresStore server)
        {
            var pointer = new JsonObject
            {
                ["url"] = server.Url.ToString(),
                ["campaign"] = workload.Name,
                ["design"] = DesignHash.Of(workload.Manifest),
            };
            SmallFile.Replace(folder.Pointer, pointer.ToJsonString(new JsonSerializerOptions { WriteIndented = true }) + "\n");
        }
    }

    private static (PostgresUrl Url, string Campaign, string? Design)? ReadPointer(ResultsFolder folder)
    {
        if (!File.Exists(folder.Pointer))
        {
            return null;
        }

        try
        {
            var pointer = JsonElement.Parse(File.ReadAllText(folder.Pointer));
            string Text(string key) => pointer.GetProperty(key).GetString() ?? throw new KeyNotFoundException();
            return (new PostgresUrl(Text("url")), Text("campaign"), Text("design"));
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or BadInputException)
        {
            throw new StoreException($"{folder.Pointer} is damaged. Run the campaign again with --store to write it afresh.", error);
        }
    }
}
