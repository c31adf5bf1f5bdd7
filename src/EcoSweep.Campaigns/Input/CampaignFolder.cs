using System.IO.Enumeration;
using System.Security.Cryptography;
using EcoSweep.Campaigns.Diagnostics;

namespace EcoSweep.Campaigns.Input;

/// <summary>A file that a campaign names: its path for messages, and its bytes.</summary>
internal sealed record NamedFile(string Path, byte[] Bytes);

/// <summary>Reads the files that a campaign names by paths from its own, and keeps the list of them.</summary>
/// <param name="campaignFile">The campaign's path.</param>
/// <param name="isBundled">Whether the campaign, and so its files, are built into the tool.</param>
/// <param name="mistakes">Where to report.</param>
internal sealed class CampaignFolder(string campaignFile, bool isBundled, Mistakes mistakes)
{
    private readonly List<InputTable> _inputs = [];
    private readonly List<string> _paths = [];
    private readonly HashSet<(string Role, string Written)> _listed = [];

    public IReadOnlyList<InputTable> Inputs => _inputs;

    /// <summary>Where those files are on this machine.</summary>
    public IReadOnlyList<string> Paths => _paths;

    /// <summary>The file, or null after a mistake at the place that names it.</summary>
    public NamedFile? Read(string role, string written, int limit, Place named)
    {
        var path = PathOf(written);
        if ((isBundled ? BundledFiles.Bytes(path) : InputFile.ReadBytes(path, limit, named, mistakes)) is not { } bytes)
        {
            return null;
        }

        if (_listed.Add((role, written)))
        {
            _inputs.Add(new InputTable(role, written, Convert.ToHexStringLower(SHA256.HashData(bytes))));
            _paths.AddRange(isBundled ? [] : [path]);
        }

        return new(path, bytes);
    }

    /// <summary>For a file that only adds to the checks, and so is no input.</summary>
    public byte[]? ReadIfThere(string written) =>
        isBundled ? null : InputFile.ReadBytes(PathOf(written), Limits.TableBytes, default, new Mistakes());

    /// <summary>
    /// The files that match a path with * or ? in its last part, as a campaign would write them. None is a mistake.
    /// </summary>
    public List<string> Match(string pattern, Place named)
    {
        var written = pattern.Replace('\\', '/');
        var prefix = written[..(written.LastIndexOf('/') + 1)];
        try
        {
            // Editors and file managers leave hidden files and lock files beside the real ones.
            var visible = NamesIn(PathOf(prefix)).Where(name => name is not ['.' or '~', ..]);
            List<string> found = [.. visible
                .Where(name => FileSystemName.MatchesSimpleExpression(written.AsSpan(prefix.Length), name, ignoreCase: false))
                .Select(name => prefix + name)];
            if (found.Count == 0)
            {
                mistakes.Add(
                    named, $"No file matches '{PathOf(written)}'. Give a folder and a name with *, as in \"webs/*.csv\".");
            }

            return found;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            mistakes.Add(named, error is DirectoryNotFoundException
                ? $"There is no folder '{PathOf(prefix)}'. Paths start at the campaign file, and only their last part takes *."
                : $"Cannot list '{PathOf(prefix)}': {error.Message}");
            return [];
        }
    }

    /// <summary>A campaign that was written on Windows also runs elsewhere.</summary>
    private string PathOf(string written) => Path.Combine(Path.GetDirectoryName(campaignFile) ?? "", written.Replace('\\', '/'));

    private IEnumerable<string> NamesIn(string folder) => isBundled
        ? BundledFiles.Paths.Where(path => path.StartsWith(folder, StringComparison.Ordinal))
            .Select(path => path[folder.Length..])
        : Directory.EnumerateFiles(folder == "" ? "." : folder).Select(path => Path.GetFileName(path));
}
