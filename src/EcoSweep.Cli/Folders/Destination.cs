using System.CommandLine;
using EcoSweep.Campaigns;
using EcoSweep.Campaigns.Results;
using EcoSweep.Contracts;
using EcoSweep.Files;
using EcoSweep.Journal;
using EcoSweep.Reports.Exporting;

namespace EcoSweep.Cli.Folders;

/// <summary>Where a command puts what it makes from a folder's journal: that folder, or the one given as --out.</summary>
internal sealed class Destination
{
    private const int MostAttempts = 3;

    private readonly ResultsFolder _folder;

    /// <exception cref="BadInputException">The other folder has results of its own.</exception>
    public Destination(string source, string? other)
    {
        Source = new ResultsFolder(source);
        _folder = other is null ? Source : new ResultsFolder(other);
        if (!IsSource && _folder.HasJournal)
        {
            throw new BadInputException(
                $"{_folder.Path} has a journal of its own ({FileNames.Journal} or {FileNames.StorePointer}), "
                + "whose results these would pass for. Choose another --out.");
        }
    }

    public ResultsFolder Source { get; }

    private bool IsSource => FileIdentity.AreSame(_folder.Path, Source.Path);

    public static Option<string> NewOption(string files) => new("--out")
    {
        HelpName = "OTHER",
        Description = $"Write {files} into this folder, as when DIR is read-only. [default: DIR]",
    };

    public FolderWriter WriterFor(Campaign campaign, string? expectedTablesVersion = null)
    {
        var (store, design) = Source.FindStore();
        return new FolderWriter(_folder, new DesignFiles(campaign))
        {
            Inputs = FolderWriter.InputsOfLastRun(Source),
            History = IsSource ? new JournalHistory(Source, store, design) : null,
            ExpectedTablesVersion = expectedTablesVersion,
        };
    }

    /// <summary>
    /// Reads the results and has them written. It starts again if a run writes its tables meanwhile, since those are newer.
    /// </summary>
    public void WriteResults(Action<CampaignResults, FolderWriter> write)
    {
        for (var attempt = 1; ; attempt++)
        {
            // The last attempt insists, so that two commands cannot keep overtaking each other.
            var tablesVersion = attempt < MostAttempts ? _folder.ReadTablesVersion() : null;
            using var results = ReadResults();
            try
            {
                write(results, WriterFor(results.Campaign, tablesVersion));
                return;
            }
            catch (OvertakenException)
            {
                // Nothing was changed.
            }
        }
    }

    private CampaignResults ReadResults()
    {
        using var journal = Source.OpenJournal();
        return CampaignResults.Read(journal);
    }
}
