using System.CommandLine;
using EcoSweep.Campaigns;
using EcoSweep.Contracts;
using EcoSweep.Files;
using EcoSweep.Journal;
using EcoSweep.Reports.Exporting;

namespace EcoSweep.Cli.Folders;

/// <summary>The <c>--out</c> of the commands that make files from a journal.</summary>
internal static class OutOption
{
    public static Option<string> Create(string files) => new("--out")
    {
        HelpName = "OTHER",
        Description = $"Write {files} into this folder, as when DIR is read-only. [default: DIR]",
    };

    /// <exception cref="BadInputException">The other folder has results of its own.</exception>
    public static FolderWriter Writer(ResultsFolder source, string? other, Campaign campaign)
    {
        var design = new DesignFiles(campaign);
        var inputs = FolderWriter.InputsOfLastRun(source);
        var destination = other is null ? source : new ResultsFolder(other);
        if (FileIdentity.AreSame(destination.Path, source.Path))
        {
            var (store, storedDesign) = source.FindStore();
            var history = new JournalHistory(source, store, storedDesign);
            return new FolderWriter(source, design) { Inputs = inputs, History = history };
        }

        if (destination.HasJournal)
        {
            throw new BadInputException(
                $"{destination.Path} has a journal of its own, whose results these would pass for. Choose another --out.");
        }

        return new FolderWriter(destination, design) { Inputs = inputs };
    }
}
