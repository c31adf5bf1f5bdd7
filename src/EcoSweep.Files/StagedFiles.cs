using System.Text;

namespace EcoSweep.Files;

/// <summary>
/// A group's new files under temporary names. Disposing it removes those that have not taken their places, also while another
/// thread writes one.
/// </summary>
internal sealed class StagedFiles(ResultsFolder folder, FileGroup group) : IDisposable
{
    private readonly Dictionary<string, string> _temporaryPaths = [];
    private readonly OrderedDictionary<string, string> _hashes = [];
    private readonly HashSet<string> _preparedDirectories = [];
    private readonly List<string> _createdDirectories = [];
    private readonly Lock _lock = new();
    private bool _isDisposed;

    /// <summary>By name, in the order in which they were added.</summary>
    public IReadOnlyDictionary<string, string> Hashes => _hashes;

    public void Add(string name, string text) => Add(name, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public void Add(string name, Action<Stream> write)
    {
        if (FileGroup.Of(name) != group)
        {
            throw new ArgumentException($"{name} does not belong to {group}.", nameof(name));
        }

        string temporary;
        using (var file = Create(name))
        {
            temporary = file.Name;
            write(file);
            file.Flush(flushToDisk: true);
        }

        _hashes.Add(name, ContentHash.OfFile(temporary) ?? throw new IOException($"{temporary} cannot be read back."));
    }

    public void MoveIntoPlace(string name)
    {
        File.Move(_temporaryPaths[name], folder.PathOf(name), overwrite: true);
        _temporaryPaths.Remove(name);
    }

    public void Dispose()
    {
        lock (_lock)
        {
            _isDisposed = true;
            foreach (var temporary in _temporaryPaths.Values)
            {
                File.Delete(temporary);
            }

            _temporaryPaths.Clear();
            foreach (var directory in _createdDirectories.Where(IsEmpty))
            {
                Directory.Delete(directory);
            }
        }
    }

    private static bool IsEmpty(string directory) =>
        Directory.Exists(directory) && !Directory.EnumerateFileSystemEntries(directory).Any();

    private FileStream Create(string name)
    {
        lock (_lock)
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            var directory = Path.GetDirectoryName(folder.PathOf(name))!;
            Prepare(directory);
            var temporary = AtomicFile.TemporaryPathIn(directory);
            var file = WritePermission.Require(
                temporary, () => new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.Delete));
            _temporaryPaths.Add(name, temporary);
            return file;
        }
    }

    private void Prepare(string directory)
    {
        if (_preparedDirectories.Add(directory))
        {
            _createdDirectories.AddRange(WritePermission.CreateDirectory(directory));
            AtomicFile.RemoveAbandoned(directory);
        }
    }
}
