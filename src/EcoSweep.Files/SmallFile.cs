using System.Text;

namespace EcoSweep.Files;

/// <summary>Writes a small file so that other processes see all of it or none.</summary>
internal static class SmallFile
{
    public static void Replace(string path, string text, bool ownerOnly = false) =>
        Replace(path, Encoding.UTF8.GetBytes(text), ownerOnly);

    public static void Replace(string path, byte[] bytes, bool ownerOnly = false)
    {
        var draft = $"{path}.{Path.GetRandomFileName()}.tmp";
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (ownerOnly && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        try
        {
            using (var stream = new FileStream(draft, options))
            {
                stream.Write(bytes);
            }

            File.Move(draft, path, overwrite: true);
        }
        catch when (File.Exists(draft))
        {
            File.Delete(draft);
            throw;
        }
    }
}
