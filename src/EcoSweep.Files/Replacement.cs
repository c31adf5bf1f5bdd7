using System.Text;

namespace EcoSweep.Files;

/// <summary>
/// Puts a group's staged files in place of the old ones. No file system does that for several files at once, and on Windows it
/// fails for a file that is open. So whatever stops it halfway must not leave what looks like a whole set.
/// </summary>
internal sealed class Replacement(ResultsFolder folder, StagedFiles files)
{
    private const string MixedNotice = """
        These tables do not belong together: ecosweep was replacing them, and did not finish.
        Close any program that has one of them open. `ecosweep export` then writes them all again.

        """;

    private readonly List<string> _names = [.. files.Hashes.Keys];

    public static string MixedNoticeHash { get; } = ContentHash.Of(Encoding.UTF8.GetBytes(MixedNotice));

    /// <summary>It stands for the whole group.</summary>
    private string Last => _names[^1];

    /// <param name="stale">The files to remove.</param>
    /// <param name="marksAsMixed">Whether PARTIAL.txt is to say what is happening, from the first change to the last.</param>
    public void Apply(List<string> stale, bool marksAsMixed)
    {
        string[] heldBack = marksAsMixed ? [FileNames.PartialMarker] : [];
        if (marksAsMixed)
        {
            AtomicFile.Replace(folder.PathOf(FileNames.PartialMarker), MixedNotice);
        }

        foreach (var name in _names[..^1].Concat(stale).Append(Last).Except(heldBack).Concat(heldBack))
        {
            MoveOrRemove(name);
        }
    }

    private void MoveOrRemove(string name)
    {
        try
        {
            if (files.Hashes.ContainsKey(name))
            {
                files.MoveIntoPlace(name);
            }
            else
            {
                Remove(name);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            TryRemoveLast();
            throw new IOException(
                $"{folder.PathOf(name)} cannot be replaced, so the files beside it are not a whole set. If another program "
                    + $"has it open, such as a spreadsheet, close it there. The system says: {error.Message}",
                error);
        }
    }

    private void TryRemoveLast()
    {
        try
        {
            File.Delete(folder.PathOf(Last));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // It may be the very file that is held.
        }
    }

    private void Remove(string name)
    {
        File.Delete(folder.PathOf(name));
        for (var parent = Path.GetDirectoryName(name); !string.IsNullOrEmpty(parent); parent = Path.GetDirectoryName(parent))
        {
            var directory = new DirectoryInfo(folder.PathOf(parent));
            if (directory.LinkTarget is null && !directory.EnumerateFileSystemInfos().Any())
            {
                directory.Delete();
            }
        }
    }
}
