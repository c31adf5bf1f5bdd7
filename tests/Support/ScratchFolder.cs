namespace EcoSweep.Testing;

/// <summary>A temporary folder that is removed with the test.</summary>
internal sealed class ScratchFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("ecosweep-test-").FullName;

    public string this[string relative] => Path.Combine(Root, relative);

    public string Write(string relative, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[relative]));
        File.WriteAllText(this[relative], text);
        return this[relative];
    }

    /// <summary>Every entry below a folder with its bytes, to show that nothing has changed.</summary>
    public string[] Snapshot(string relative = "") =>
    [
        .. new DirectoryInfo(this[relative]).GetFileSystemInfos("*", SearchOption.AllDirectories)
            .Select(entry => $"{entry.FullName} {entry.LinkTarget ?? Content(entry)}")
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The files below a folder that are not hidden, by their paths within it.</summary>
    public string[] Names(string relative = "") =>
    [
        .. Directory.GetFiles(this[relative], "*", new EnumerationOptions { RecurseSubdirectories = true })
            .Select(path => Path.GetRelativePath(this[relative], path))
            .Order(StringComparer.Ordinal),
    ];

    public void CopyFrom(string source)
    {
        foreach (var path in Directory.GetFiles(source, "*", SearchOption.AllDirectories))
        {
            var copy = this[Path.GetRelativePath(source, path)];
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(path, copy);
        }
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);

    private static string Content(FileSystemInfo entry) =>
        entry is FileInfo ? Convert.ToBase64String(File.ReadAllBytes(entry.FullName)) : "";
}
