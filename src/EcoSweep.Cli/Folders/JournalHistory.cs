using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Results;
using EcoSweep.Files;
using EcoSweep.Journal;
using EcoSweep.Journal.Stores;
using EcoSweep.Reports.Exporting;

namespace EcoSweep.Cli.Folders;

/// <summary>Asks a folder's journal about files that no record lists. A journal that cannot be read knows of none.</summary>
internal sealed class JournalHistory(ResultsFolder folder, JournalStore store, string? design) : IFolderHistory
{
    public IReadOnlyList<IDesignFiles> Designs() => OrNull<IReadOnlyList<IDesignFiles>>(() =>
    {
        using var journal = new JournalReader(store, design);
        var latestFirst = journal.Manifests().Reverse().Prepend(journal.Manifest).DistinctBy(ContentHash.Of);
        return [.. latestFirst.Select(manifest => new DesignFiles(Campaign.FromManifest(manifest)))];
    }) ?? [];

    /// <summary>Makes the tables again from the journal as it stood when they were written.</summary>
    public IReadOnlyDictionary<string, string>? TableHashes() => OrNull(() =>
    {
        var provenance = ProvenanceFile.Read(folder);
        using var journal = new JournalReader(store, design, provenance?.JournalTime);
        using var results = CampaignResults.Read(journal);
        var areTheSameRuns = provenance?.Describes(results.Campaign, results.ByStatus, results.IsPartial) ?? true;
        return areTheSameRuns ? TableExport.CsvHashes(results) : null;
    });

    private static T? OrNull<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is StoreException or InvalidDataException)
        {
            // The command says so itself when it needs the journal.
            return null;
        }
    }
}
