using EcoSweep.Cluster.Protocol;
using EcoSweep.Contracts;
using EcoSweep.Files;

namespace EcoSweep.Cli.Running;

/// <summary>
/// A running campaign's progress, kept in its folder so that <c>status</c> needs no socket and no pass over the journal.
/// </summary>
internal sealed class LiveProgress(ResultsFolder folder)
{
    private readonly string _path = folder.File(".progress");

    public void Write(Progress progress) => Try(() => SmallFile.Replace(_path, WireFormat.Encode(new StatusAnswer(progress))));

    public void Remove() => Try(() => File.Delete(_path));

    /// <summary>Null unless a run has the folder, and has got as far as writing its progress.</summary>
    public Progress? Read()
    {
        Progress? progress = null;
        Try(() => progress = File.Exists(_path) && FolderLock.IsHeld(folder)
            ? (WireFormat.Decode(File.ReadAllBytes(_path)) as StatusAnswer)?.Progress
            : null);
        return progress;
    }

    private static void Try(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or InvalidDataException)
        {
            // The journal has the same counts, and reports a failing disk itself.
        }
    }
}
