namespace EcoSweep.Files;

/// <summary>Files that are written under temporary names, and then take their places by atomic rename.</summary>
internal sealed class StagedFiles(string folder) : IDisposable
{
    private const string Suffix = ".tmp";

    private readonly List<(string Name, string Temporary)> _staged = [];

    public void Add(string name, Action<Stream> write)
    {
        Directory.CreateDirectory(folder);
        RemoveAbandoned(name);
        var temporary = Path.Combine(folder, $".{name}.{Path.GetRandomFileName()}{Suffix}");
        _staged.Add((name, temporary));
        using var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None);
        write(file);
        file.Flush(flushToDisk: true);
    }

    public IReadOnlyList<string> Commit()
    {
        foreach (var (name, temporary) in _staged)
        {
            File.Move(temporary, Path.Combine(folder, name), overwrite: true);
        }

        return [.. _staged.Select(file => file.Name)];
    }

    public void Dispose() => _staged.ForEach(file => File.Delete(file.Temporary));

    /// <summary>What a killed export left. A recent file may belong to one that is still at work.</summary>
    private void RemoveAbandoned(string name)
    {
        foreach (var path in Directory.GetFiles(folder, $".{name}.*{Suffix}"))
        {
            if (File.GetLastWriteTimeUtc(path) < DateTime.UtcNow.AddHours(-1))
            {
                File.Delete(path);
            }
        }
    }
}
