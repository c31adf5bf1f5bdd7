using EcoSweep.Contracts;

namespace EcoSweep.Files;

/// <summary>What a command did to a folder, by the files' names there.</summary>
internal sealed record FolderChanges(IReadOnlyList<string> Written, IReadOnlyList<string> Removed);

/// <summary>
/// The owner of a folder's tables and figures. It replaces and removes only what ecosweep wrote, as ecosweep left it, and never
/// an input. Whatever else is in the way gives a <see cref="BadInputException"/> before anything changes.
/// </summary>
internal sealed class FolderWriter(ResultsFolder folder, IDesignFiles design)
{
    private readonly Lock _lock = new();
    private List<WrittenFile>? _unlisted;
    private StagedFiles? _staged;
    private bool _isAbandoned;
    private bool _isReplacing;

    public ResultsFolder Folder => folder;

    /// <summary>The paths of the files that the campaign is read from.</summary>
    public IReadOnlyList<string> Inputs { get; init; } = [];

    /// <summary>Null if the folder has no journal.</summary>
    public IFolderHistory? History { get; init; }

    /// <summary>If the folder's own differs when files are due to take their places, none does.</summary>
    public string? ExpectedTablesVersion { get; init; }

    /// <summary>The inputs of the last run in a folder, for commands that have only its journal.</summary>
    public static IReadOnlyList<string> InputsOfLastRun(ResultsFolder folder)
    {
        using var record = WriteRecord.OpenToRead(folder);
        var realFolder = FileIdentity.RealPath(folder.Path);
        return [.. record.Inputs.Select(input => Path.GetFullPath(input, realFolder))];
    }

    public Ownership OwnershipOf(string name)
    {
        using var record = WriteRecord.OpenToRead(folder);
        return Contents(record).OwnershipOf(name);
    }

    public void RequireReplaceable(IReadOnlyList<string> names)
    {
        var hadRecord = HasRecord();
        try
        {
            using var record = WriteRecord.OpenToRead(folder);
            Contents(record).RequireReplaceable(names);
        }
        catch (BadInputException) when (!hadRecord && HasRecord())
        {
            // There was no record to lock, and another command has begun one since.
            RequireReplaceable(names);
        }
    }

    /// <summary>Checks, before a run computes anything, that it will be able to write these tables and its own files.</summary>
    public void RequireRoomForRun(IReadOnlyList<string> tables)
    {
        RequireReplaceable(tables);
        if (folder.Progress.IsSomeoneElses())
        {
            throw Refusal.For([$"{folder.PathOf(FileNames.Progress)} is not a file that ecosweep wrote."], involvesInput: false);
        }
    }

    /// <summary>Lists the files that are there and the run's inputs, while the journal still has the earlier design.</summary>
    public void RecordStartOfRun()
    {
        using var record = WriteRecord.OpenToWrite(folder);
        AddUnlisted(record);
        var realFolder = FileIdentity.RealPath(folder.Path);
        record.SetInputs([.. Inputs.Select(input => Path.GetRelativePath(realFolder, FileIdentity.RealPath(input)))]);
        record.Save();
    }

    /// <summary>
    /// Replaces a group. Each file appears whole or not at all, and none until all are written. The last one appears after the
    /// stale files have gone, so it stands for the whole group.
    /// </summary>
    public FolderChanges Write(FileGroup group, Action<StagedFiles> stage)
    {
        using var files = new StagedFiles(folder, group);
        UnlessAbandoned(() => _staged = files);
        stage(files);
        List<string> names = [.. files.Hashes.Keys];
        if (!HasRecord())
        {
            // A refusal must not leave a record behind.
            RequireReplaceable(names);
        }

        using var record = WriteRecord.OpenToWrite(folder);
        if (ExpectedTablesVersion is not null && ExpectedTablesVersion != folder.ReadTablesVersion())
        {
            throw new OvertakenException();
        }

        var contents = Contents(record);
        contents.RequireReplaceable(names);
        var stale = contents.Stale(group, names.ToHashSet(FileNames.Comparer), design);
        var subject = SubjectOf(group);
        UnlessAbandoned(() => _isReplacing = true);
        names.ForEach(name => record.Add(new WrittenFile(name, files.Hashes[name], subject)));
        var marksAsMixed = group == FileGroup.Tables && MayMarkAsMixed(contents, names);
        if (marksAsMixed)
        {
            record.Add(new WrittenFile(FileNames.PartialMarker, Replacement.MixedNoticeHash, subject));
        }

        record.Save();
        new Replacement(folder, files).Apply(stale, marksAsMixed);
        return new FolderChanges(names, stale);
    }

    /// <summary>
    /// Gives up a write that another thread has begun or will begin, and removes its temporary files. Returns false if files are
    /// already taking their places, which takes only a moment.
    /// </summary>
    public bool TryAbandon()
    {
        lock (_lock)
        {
            if (!_isReplacing)
            {
                _isAbandoned = true;
                _staged?.Dispose();
            }

            return _isAbandoned;
        }
    }

    private void UnlessAbandoned(Action act)
    {
        lock (_lock)
        {
            if (_isAbandoned)
            {
                throw new OperationCanceledException();
            }

            act();
        }
    }

    /// <summary>Old tables and new ones can be mixed only if there are old ones.</summary>
    private bool MayMarkAsMixed(FolderContents contents, List<string> names) =>
        names.Exists(name => File.Exists(folder.PathOf(name)))
        && contents.OwnershipOf(FileNames.PartialMarker) is Ownership.Free or Ownership.Ours;

    private bool HasRecord() => new FileInfo(folder.PathOf(FileNames.WriteRecord)) is { Exists: true, Length: > 0 };

    private string SubjectOf(FileGroup group) =>
        group.Kind == FileGroupKind.Inspection ? design.IdentifyRuns(new HashSet<string> { group.Run })[group.Run] : design.Hash;

    private FolderContents Contents(WriteRecord record)
    {
        AddUnlisted(record);
        return new FolderContents(folder, record, Inputs);
    }

    /// <summary>Adds the files of ours that were written without a record. Finding them can take as long as an export.</summary>
    private void AddUnlisted(WriteRecord record)
    {
        var finder = new UnlistedFiles(folder, design, History);
        if (record.IsNew)
        {
            _unlisted ??= finder.FindAll();
            _unlisted.ForEach(record.Add);
        }
        else if (finder.HasTablesOfFirstRelease(record))
        {
            finder.FindTables().ForEach(record.Add);
        }
    }
}
