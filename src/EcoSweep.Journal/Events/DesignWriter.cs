using EcoSweep.Contracts;

namespace EcoSweep.Journal.Events;

/// <summary>
/// Makes the events that store a new design. A large one goes in parts, so that what the journal has already is not stored
/// again, and no entry comes near a database's limit for a value.
/// </summary>
/// <param name="manifest">The design.</param>
/// <param name="cuts">Its <see cref="IWorkload.ManifestCuts"/>.</param>
/// <param name="stored">The <see cref="History.DesignParts"/> of the journal.</param>
internal sealed class DesignWriter(byte[] manifest, IReadOnlyList<int> cuts, Dictionary<string, long> stored)
{
    private const int MostWholeBytes = 64 << 10;
    private const int MostPartBytes = 4 << 20;
    private const int MostCommitBytes = 16 << 20;
    private const int MostCommitParts = 256;

    private readonly List<(string Hash, ReadOnlyMemory<byte> Bytes)> _parts =
        manifest.Length <= MostWholeBytes ? [] : [.. Split(manifest, cuts).Select(part => (DesignHash.Of(part.Span), part))];

    private int _nextPart;

    /// <summary>As many of the missing parts as one commit should hold. None when the journal has all.</summary>
    public List<DesignPartStored> TakeParts()
    {
        Dictionary<string, DesignPartStored> parts = [];
        for (var bytes = 0; _nextPart < _parts.Count && bytes < MostCommitBytes && parts.Count < MostCommitParts; _nextPart++)
        {
            var (hash, part) = _parts[_nextPart];
            if (!stored.ContainsKey(hash) && !parts.ContainsKey(hash))
            {
                parts.Add(hash, new DesignPartStored(part.ToArray()));
                bytes += part.Length;
            }
        }

        return [.. parts.Values];
    }

    public void NoteStored(DesignPartStored part, long entry) => stored[DesignHash.Of(part.Bytes)] = entry;

    /// <summary>For when every part is stored.</summary>
    public ExecutionStarted Started(string hash) => _parts.Count == 0
        ? new(Release.Version, manifest)
        : new(Release.Version, [], new DesignInParts(hash, [.. _parts.Select(part => stored[part.Hash])]));

    private static IEnumerable<ReadOnlyMemory<byte>> Split(byte[] manifest, IReadOnlyList<int> cuts)
    {
        var start = 0;
        foreach (var end in cuts.Append(manifest.Length))
        {
            while (start < end)
            {
                var length = Math.Min(end - start, MostPartBytes);
                yield return manifest.AsMemory(start, length);
                start += length;
            }
        }
    }
}
