using System.Text.Json;
using System.Text.Json.Nodes;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Work;

namespace EcoSweep.Cluster.Journal;

/// <summary>A results folder, as far as its journal goes: either campaign.db, or store.json to point at a server.</summary>
internal sealed class ResultsFolder(string path)
{
    public string Path => path;

    public string LogFolder => File("logs");

    public string AccessFile => File("access.json");

    public bool HasJournal => System.IO.File.Exists(Database) || System.IO.File.Exists(Pointer);

    private string Database => File("campaign.db");

    private string Pointer => File("store.json");

    public string File(string name) => System.IO.Path.Combine(path, name);

    /// <summary>
    /// Opens the journal whatever its store, also while a campaign runs. It throws <see cref="StoreException"/>.
    /// </summary>
    public JournalReader OpenJournal()
    {
        if (System.IO.File.Exists(Database))
        {
            return new JournalReader(new SqliteStore(Database));
        }

        var (url, campaign, design) = ReadPointer()
            ?? throw new BadInputException(
                $"{path} holds no results: it has no campaign.db. Name the folder that `ecosweep run` wrote.");
        return new JournalReader(new PostgresStore(url, campaign), design);
    }

    /// <summary>The store that a run should write to: the given server, or else whatever the folder used before.</summary>
    public JournalStore ChooseStore(PostgresUrl? url, string campaign)
    {
        if (url is not null && System.IO.File.Exists(Database))
        {
            throw new BadInputException(
                $"{path} already has its journal in campaign.db. Leave out --store, or choose another --out.");
        }

        return System.IO.File.Exists(Database) || (url ?? ReadPointer()?.Url) is not { } server
            ? new SqliteStore(Database)
            : new PostgresStore(server, campaign);
    }

    /// <summary>Notes where the journal is, if it is not in the folder. The password is left out.</summary>
    public void PointTo(JournalStore store, IWorkload workload)
    {
        if (store is PostgresStore server)
        {
            var pointer = new JsonObject
            {
                ["url"] = server.Url.ToString(),
                ["campaign"] = workload.Name,
                ["design"] = DesignHash.Of(workload.Manifest),
            };
            SmallFile.Replace(Pointer, pointer.ToJsonString(new JsonSerializerOptions { WriteIndented = true }) + "\n");
        }
    }

    private (PostgresUrl Url, string Campaign, string? Design)? ReadPointer()
    {
        if (!System.IO.File.Exists(Pointer))
        {
            return null;
        }

        try
        {
            var pointer = JsonElement.Parse(System.IO.File.ReadAllText(Pointer));
            string Text(string key) => pointer.GetProperty(key).GetString() ?? throw new KeyNotFoundException();
            return (new PostgresUrl(Text("url")), Text("campaign"), Text("design"));
        }
        catch (Exception error)
            when (error is JsonException or KeyNotFoundException or InvalidOperationException or BadInputException)
        {
            throw new StoreException($"{Pointer} is damaged. Run the campaign again with --store to write it afresh.", error);
        }
    }
}
