namespace EcoSweep.Files;

/// <summary>
/// Where a run keeps its progress, so that <c>status</c> needs no socket and no pass over the journal.
/// </summary>
internal sealed class ProgressFile(string path)
{
    private const string Header = "ecosweep progress\n";
    private const string HeaderOfFirstRelease = "\u000fstatus-answer/1";

    public bool Exists => Path.Exists(path);

    /// <summary>A run writes it twice a second. The rest is for caches, and for clocks that differ between machines.</summary>
    public bool IsRecent => DateTime.UtcNow - File.GetLastWriteTimeUtc(path) < TimeSpan.FromMinutes(1);

    /// <summary>Whether a file of this name is there that no run has left.</summary>
    public bool IsSomeoneElses()
    {
        if (OrdinaryFile.ReadStart(path) is not { } start)
        {
            return Exists;
        }

        var isLeftByPowerCut = start.Trim('\0') == "";
        return !isLeftByPowerCut
            && !start.StartsWith(Header, StringComparison.Ordinal)
            && !start.StartsWith(HeaderOfFirstRelease, StringComparison.Ordinal);
    }

    public void Write(string text) => Try(() => AtomicFile.Replace(path, Header + text));

    public void Remove() => Try(() => File.Delete(path));

    /// <summary>Null if there is none that this release wrote.</summary>
    public string? Read()
    {
        var text = "";
        Try(() => text = File.ReadAllText(path));
        return text.StartsWith(Header, StringComparison.Ordinal) ? text[Header.Length..] : null;
    }

    private static void Try(Action action)
    {
        try
        {
            action();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The journal has the same counts, and reports a failing disk itself.
        }
    }
}
