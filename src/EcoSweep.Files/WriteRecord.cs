using System.Text;
using System.Text.Json;
using EcoSweep.Contracts;

namespace EcoSweep.Files;

/// <summary>One version of a file that ecosweep wrote.</summary>
/// <param name="Name">Its name within the folder.</param>
/// <param name="Hash">Its <see cref="ContentHash"/>.</param>
/// <param name="Subject">What it shows: the hash of a design, or for an inspection the identity of a run.</param>
internal sealed record WrittenFile(string Name, string Hash, string Subject);

/// <summary>
/// The folder's list of what ecosweep wrote there, in the format that docs/reference/results.md gives. A file is listed before it
/// takes its place, and no line is ever changed, so a kill at any moment leaves no file of ours unlisted. It is locked while it
/// is open.
/// </summary>
internal sealed class WriteRecord : IDisposable
{
    private const string Header = "# The files that ecosweep wrote here. It replaces and removes no others.\n";
    private const string FileLine = "file";
    private const string InputsLine = "inputs";

    private static readonly TimeSpan LockPatience = TimeSpan.FromMinutes(10);

    private readonly FileStream? _file;
    private readonly bool _hasHeader;
    private readonly Dictionary<string, List<WrittenFile>> _versions = new(FileNames.Comparer);
    private readonly StringBuilder _unsaved = new();

    private WriteRecord(FileStream? file)
    {
        _file = file;
        using var reader = new StreamReader(file ?? Stream.Null, leaveOpen: true);
        var text = reader.ReadToEnd();
        IsNew = text.Trim('\0') == "";
        _hasHeader = text.StartsWith(Header.TrimEnd(), StringComparison.Ordinal);
        foreach (var line in text.Split('\n').Where(line => line.StartsWith('[')))
        {
            ReadLine(line);
        }
    }

    /// <summary>The folder is empty, is from release 0.1.0, or was copied without its hidden files.</summary>
    public bool IsNew { get; }

    /// <summary>The paths of the files that the last run here read, relative to the folder.</summary>
    public IReadOnlyList<string> Inputs { get; private set; } = [];

    public IEnumerable<WrittenFile> LatestVersions => _versions.Values.Select(versions => versions[^1]);

    /// <summary>Creates nothing, and works in a read-only folder.</summary>
    public static WriteRecord OpenToRead(ResultsFolder folder) => Path.Exists(folder.PathOf(FileNames.WriteRecord))
        ? Open(folder, FileMode.Open, FileAccess.Read, FileShare.Read)
        : new WriteRecord(file: null);

    public static WriteRecord OpenToWrite(ResultsFolder folder) => WritePermission.Require(
        folder.PathOf(FileNames.WriteRecord), () => Open(folder, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None));

    public bool Lists(string name) => _versions.ContainsKey(name);

    public bool Lists(string name, string hash) => _versions.GetValueOrDefault(name)?.Exists(file => file.Hash == hash) ?? false;

    public void Add(WrittenFile file)
    {
        if (_versions.GetValueOrDefault(file.Name)?[^1] != file)
        {
            Remember(file);
            AddLine([FileLine, file.Name, file.Hash, file.Subject]);
        }
    }

    public void SetInputs(IReadOnlyList<string> paths)
    {
        if (!paths.SequenceEqual(Inputs))
        {
            Inputs = paths;
            AddLine([InputsLine, .. paths]);
        }
    }

    public void Save()
    {
        if (!IsNew && _unsaved.Length == 0)
        {
            return;
        }

        // The empty line ends one that a power cut may have left unfinished.
        _file!.Position = IsNew ? 0 : _file.Length;
        _file.Write(Encoding.UTF8.GetBytes((IsNew ? Header : "\n") + _unsaved));
        _file.Flush(flushToDisk: true);
        _unsaved.Clear();
    }

    public void Dispose() => _file?.Dispose();

    private static WriteRecord Open(ResultsFolder folder, FileMode mode, FileAccess access, FileShare share)
    {
        var path = folder.PathOf(FileNames.WriteRecord);
        if (Directory.Exists(path) || new FileInfo(path).LinkTarget is not null)
        {
            throw NotOurs(path);
        }

        var file = LockedFile.TryOpen(path, mode, access, share, LockPatience)
            ?? throw new IOException($"{path} is locked by another process. End that, then run the same command again.");
        var record = new WriteRecord(file);
        if (record.IsNew || record._hasHeader)
        {
            return record;
        }

        record.Dispose();
        throw NotOurs(path);
    }

    private static BadInputException NotOurs(string path) =>
        Refusal.For([$"{path} was not written by ecosweep, which needs that name."], involvesInput: false);

    private void ReadLine(string line)
    {
        switch (Fields(line))
        {
            case [FileLine, var name, var hash, var subject, ..] when FileGroup.Of(name) is not null:
                Remember(new WrittenFile(name, hash, subject));
                break;
            case [InputsLine, .. var paths]:
                Inputs = paths;
                break;
        }
    }

    /// <summary>None for a line that was left unfinished.</summary>
    private static string[] Fields(string line)
    {
        try
        {
            return [.. JsonElement.Parse(line).EnumerateArray().Select(field => field.ToString())];
        }
        catch (JsonException)
        {
            return [];
        }
    }

    private void Remember(WrittenFile file)
    {
        _versions.TryAdd(file.Name, []);
        _versions[file.Name].Add(file);
    }

    private void AddLine(string[] fields)
    {
        var quoted = fields.Select(field => $"\"{JsonEncodedText.Encode(field)}\"");
        _unsaved.Append('[').AppendJoin(", ", quoted).Append("]\n");
    }
}
