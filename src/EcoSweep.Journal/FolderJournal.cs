using EcoSweep.Contracts;
using EcoSweep.Files;
using EcoSweep.Journal.Events;
using EcoSweep.Journal.Stores;

namespace EcoSweep.Journal;

/// <summary>Finds a results folder's journal: in campaign.db, or on the server that store.json points to.</summary>
internal static class FolderJournal
{
    /// <summary>Opens it whatever its store, also while a campaign runs. It throws <see cref="StoreException"/>.</summary>
    public static JournalReader OpenJournal(this ResultsFolder folder)
    {
        var (store, design) = folder.FindStore();
        return new JournalReader(store, design);
    }

    /// <summary>The store, and on a server the hash of this folder's design, since others may use the same name there.</summary>
    public static (JournalStore Store, string? Design) FindStore(this ResultsFolder folder)
    {
        if (File.Exists(folder.Database))
        {
            return (new SqliteStore(folder.Database), null);
        }

        if (!File.Exists(folder.StorePointer))
        {
            throw new BadInputException(
                $"{folder.Path} holds no results: it has no {FileNames.Journal}. Name the folder that `ecosweep run` wrote.");
        }

        var pointer = StorePointer.TryRead(folder.StorePointer) ?? throw new StoreException(
            $"{folder.StorePointer} is damaged. Delete it, and run the campaign again with --store to write it afresh.");
        return (new PostgresStore(new(pointer.Url), pointer.Campaign), pointer.Design);
    }

    /// <summary>The store that a run should write to: the given server, or else whatever the folder used before.</summary>
    public static JournalStore ChooseStore(this ResultsFolder folder, PostgresUrl? url, string campaign)
    {
        if (File.Exists(folder.Database))
        {
            return url is null ? new SqliteStore(folder.Database) : throw new BadInputException(
                $"{folder.Path} already has its journal in {FileNames.Journal}. Leave out --store, or choose another --out.");
        }

        var pointer = StorePointer.TryRead(folder.StorePointer);
        if (pointer is null && Path.Exists(folder.StorePointer))
        {
            throw Refusal.For([$"{folder.StorePointer} is damaged, or is not a file that ecosweep wrote."], involvesInput: false);
        }

        var server = url ?? (pointer is null ? null : new PostgresUrl(pointer.Url));
        return server is null ? new SqliteStore(folder.Database) : new PostgresStore(server, campaign);
    }

    /// <summary>Notes where the journal is, if it is not in the folder. The store must be the one chosen for it.</summary>
    public static void PointTo(this ResultsFolder folder, JournalStore store, IWorkload workload)
    {
        if (store is PostgresStore server)
        {
            var pointer = new StorePointer(server.Url.ToString(), workload.Name, DesignHash.Of(workload.Manifest));
            AtomicFile.Replace(folder.StorePointer, pointer.ToJson());
        }
    }
}
