using EcoSweep.Contracts;

namespace EcoSweep.Files;

/// <summary>Turns a folder that takes no files into advice that names it.</summary>
internal static class WritePermission
{
    /// <summary>Makes the folder, and those above it. Returns the ones that were new, the innermost first.</summary>
    public static List<string> CreateDirectory(string directory)
    {
        List<string> missing = [];
        for (var path = directory; !string.IsNullOrEmpty(path) && !Path.Exists(path); path = Path.GetDirectoryName(path))
        {
            missing.Add(path);
        }

        try
        {
            Directory.CreateDirectory(directory);
            return missing;
        }
        catch (Exception error) when (IsDenied(error) && missing.Count > 0)
        {
            var parent = Path.GetDirectoryName(missing[^1]) is { Length: > 0 } named ? named : Environment.CurrentDirectory;
            throw ReadOnly($"The folder {parent}", $"{directory} cannot be made");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new BadInputException($"The folder {directory} cannot be made: {error.Message} Choose another with --out.");
        }
    }

    /// <summary>Opens or creates the file at this path.</summary>
    public static T Require<T>(string path, Func<T> open)
    {
        try
        {
            return open();
        }
        catch (Exception error) when (IsDenied(error))
        {
            throw File.Exists(path)
                ? ReadOnly($"The file {path}", "nothing can be written beside it")
                : ReadOnly($"The folder {Path.GetDirectoryName(path)}", "nothing can be written there");
        }
    }

    private static BadInputException ReadOnly(string place, string consequence) => new(
        $"{place} is read-only for you, so {consequence}. Change its permissions, or choose another folder with --out.");

    /// <summary>Or EROFS, or ERROR_WRITE_PROTECT on Windows: the whole disk is read-only.</summary>
    private static bool IsDenied(Exception error) =>
        error is UnauthorizedAccessException or IOException { HResult: 30 or unchecked((int)0x80070013) };
}
