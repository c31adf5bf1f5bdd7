namespace EcoSweep.Files;

/// <summary>A campaign's design, as far as it decides which files belong in its folder.</summary>
internal interface IDesignFiles
{
    /// <summary>Differs whenever the campaign's files or its models do.</summary>
    string Hash { get; }

    /// <summary>For each of these folders under inspect/ that is a run's of this design, that run's identity.</summary>
    IReadOnlyDictionary<string, string> IdentifyRuns(IReadOnlySet<string> runFolders);

    /// <summary>Whether its report could have a figure of this name, without the extension.</summary>
    bool MayDraw(string figure);

    /// <summary>Whether this is the text of a report on it.</summary>
    bool IsSubjectOf(string report);
}

/// <summary>What a folder's journal knows of the files beside it. It is asked only about files that no record lists.</summary>
internal interface IFolderHistory
{
    /// <summary>The designs that were run there, the latest first.</summary>
    IReadOnlyList<IDesignFiles> Designs();

    /// <summary>The <see cref="ContentHash"/> of each CSV table as it was last written, or null if it cannot tell.</summary>
    IReadOnlyDictionary<string, string>? TableHashes();
}
