using EcoSweep.Contracts;

namespace EcoSweep.Files;

/// <summary>
/// A folder that ecosweep writes into: where its files are, and who has it now. Tables and figures go in through a
/// <see cref="FolderWriter"/>, which is the only code that replaces or removes any.
/// </summary>
internal sealed class ResultsFolder(string path)
{
    /// <summary><see cref="IsInUse"/> itself holds the lock for an instant, so one refusal proves nothing.</summary>
    private static readonly TimeSpan ProbePatience = TimeSpan.FromMilliseconds(50);
    private static readonly TimeSpan LockPatience = TimeSpan.FromMilliseconds(500);

    private enum LockState
    {
        Free,
        Held,

        /// <summary>The file system grants every lock, or none.</summary>
        Unknown,
    }

    public string Path { get; } =
        path != "" ? path : throw new BadInputException("A folder needs a name. For this one, write a dot.");

    public string Database => PathOf(FileNames.Journal);

    public string StorePointer => PathOf(FileNames.StorePointer);

    public string AccessFile => PathOf(FileNames.Access);

    public string LogFolder => PathOf(FileNames.Logs);

    public ProgressFile Progress => new(PathOf(FileNames.Progress));

    public bool HasJournal => File.Exists(Database) || File.Exists(StorePointer);

    /// <summary>False for a folder that a journal was only copied to.</summary>
    public bool HasBeenRunIn => File.Exists(PathOf(FileNames.Lock));

    public string PathOf(string name) => System.IO.Path.Combine(Path, name.Replace('/', System.IO.Path.DirectorySeparatorChar));

    /// <summary>Changes whenever other tables take the place of those here.</summary>
    public string ReadTablesVersion() => ContentHash.OfFile(PathOf(FileNames.Provenance)) ?? "";

    /// <summary>Whether a run has the folder. Where locks do not work, its recent progress shows that.</summary>
    public bool IsInUse() => HasBeenRunIn && ProbeLock(ProbePatience) switch
    {
        LockState.Held => true,
        LockState.Free => false,
        _ => Progress.IsRecent,
    };

    /// <summary>For a folder that this process has locked.</summary>
    public bool HasWorkingLocks() => ProbeLock(TimeSpan.Zero) == LockState.Held;

    /// <summary>Creates the folder and takes it for a run. Standby coordinators take it <paramref name="shared"/>.</summary>
    /// <exception cref="BadInputException">It is read-only, or another run has it.</exception>
    public IDisposable Lock(bool shared = false)
    {
        WritePermission.CreateDirectory(Path);
        var trial = AtomicFile.TemporaryPathIn(Path);
        WritePermission.Require(trial, () => File.Create(trial, bufferSize: 0, FileOptions.DeleteOnClose)).Dispose();
        var held = WritePermission.Require(PathOf(FileNames.Lock), () => shared
            ? OpenLock(FileAccess.Read, FileShare.Read, LockPatience)
            : OpenLock(FileAccess.ReadWrite, FileShare.None, LockPatience));
        return held ?? throw new BadInputException(
            $"{Path} is in use by another ecosweep run. Wait for that one, or choose another --out.");
    }

    private LockState ProbeLock(TimeSpan patience)
    {
        // NFS gives an exclusive lock only to a writer, and .NET hides the refusal. A shared one finds all but standbys.
        using (var shared = OpenLock(FileAccess.Read, FileShare.Read, patience))
        {
            if (shared is null)
            {
                return LockState.Held;
            }
        }

        using var exclusive = OpenExclusiveProbe(patience);
        if (exclusive is null)
        {
            return LockState.Held;
        }

        using var second = OpenLock(FileAccess.Read, FileShare.Read, TimeSpan.Zero);
        return second is null ? LockState.Free : LockState.Unknown;
    }

    private FileStream? OpenExclusiveProbe(TimeSpan patience)
    {
        try
        {
            return OpenLock(FileAccess.ReadWrite, FileShare.None, patience);
        }
        catch (Exception error) when (error is UnauthorizedAccessException or IOException)
        {
            return OpenLock(FileAccess.Read, FileShare.None, patience);
        }
    }

    private FileStream? OpenLock(FileAccess access, FileShare share, TimeSpan patience) =>
        LockedFile.TryOpen(PathOf(FileNames.Lock), FileMode.OpenOrCreate, access, share, patience);
}
