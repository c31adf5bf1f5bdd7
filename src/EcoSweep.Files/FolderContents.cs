using EcoSweep.Contracts;

namespace EcoSweep.Files;

/// <summary>Whose a name in a results folder is.</summary>
internal enum Ownership
{
    /// <summary>Nothing has that name.</summary>
    Free,

    /// <summary>ecosweep wrote it, and it is as ecosweep left it.</summary>
    Ours,

    /// <summary>The campaign reads it, whoever wrote it.</summary>
    Input,

    /// <summary>ecosweep wrote a file of that name, but not these bytes.</summary>
    Changed,

    Foreign,
}

/// <summary>Judges the files in a folder by its record. It changes nothing.</summary>
internal sealed class FolderContents(ResultsFolder folder, WriteRecord record, IReadOnlyList<string> inputs)
{
    public Ownership OwnershipOf(string name)
    {
        var path = folder.PathOf(name);
        if (!Path.Exists(path))
        {
            return Ownership.Free;
        }

        if (inputs.Any(input => FileIdentity.AreSame(input, path)))
        {
            return Ownership.Input;
        }

        if (!record.Lists(name))
        {
            return Ownership.Foreign;
        }

        return ContentHash.OfFile(path) is { } hash && record.Lists(name, hash) ? Ownership.Ours : Ownership.Changed;
    }

    /// <exception cref="BadInputException">Any of them is the user's.</exception>
    public void RequireReplaceable(IEnumerable<string> names)
    {
        var taken = names.Select(name => (Path: folder.PathOf(name), Ownership: OwnershipOf(name)))
            .Where(file => file.Ownership is not (Ownership.Free or Ownership.Ours))
            .ToList();
        if (taken.Count > 0)
        {
            throw Refusal.For(
                [.. taken.Select(file => $"{file.Path} {Explain(file.Ownership)}, and results would replace it.")],
                involvesInput: taken.Exists(file => file.Ownership == Ownership.Input));
        }
    }

    /// <summary>Our files that a group's new ones leave without a purpose.</summary>
    public List<string> Stale(FileGroup written, IReadOnlySet<string> writtenNames, IDesignFiles design)
    {
        var others = record.LatestVersions
            .Where(file => !writtenNames.Contains(file.Name) && File.Exists(folder.PathOf(file.Name)))
            .ToList();
        var stale = others.Where(file => FileGroup.Of(file.Name) == written);

        // One run's inspection leaves the campaign's other files alone.
        if (written.Kind != FileGroupKind.Inspection && others.Count > 0)
        {
            stale = stale.Union(NotOf(design, others));
        }

        return [.. stale.Select(file => file.Name).Where(name => OwnershipOf(name) == Ownership.Ours)];
    }

    /// <summary>An inspection stays for as long as its run is in the design.</summary>
    private static IEnumerable<WrittenFile> NotOf(IDesignFiles design, List<WrittenFile> files)
    {
        static string RunOf(WrittenFile file) => FileGroup.Of(file.Name)!.Run;

        var identities = design.IdentifyRuns(files.Select(RunOf).Where(run => run != "").ToHashSet());
        return files.Where(file => file.Subject != (RunOf(file) == "" ? design.Hash : identities.GetValueOrDefault(RunOf(file))));
    }

    private static string Explain(Ownership ownership) => ownership switch
    {
        Ownership.Input => "is an input of this campaign",
        Ownership.Changed => "has been changed since ecosweep wrote it",
        _ => "is not a file that ecosweep wrote",
    };
}
