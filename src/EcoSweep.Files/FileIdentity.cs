using System.Runtime.InteropServices;

namespace EcoSweep.Files;

/// <summary>Tells whether two paths lead to one file.</summary>
internal static partial class FileIdentity
{
    private const int MostLinks = 40;

    /// <summary>Symbolic links are seen through everywhere; hard links and second mounts, on Linux.</summary>
    public static bool AreSame(string one, string other) =>
        FileNames.Comparer.Equals(RealPath(one), RealPath(other)) || (InodeOf(one) is { } inode && inode == InodeOf(other));

    /// <summary>The full path, with no symbolic link in any part of it. The file need not exist.</summary>
    public static string RealPath(string path) => RealPath(path, MostLinks);

    private static string RealPath(string path, int linksLeft)
    {
        var full = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(full) is not { } parent)
        {
            return full;
        }

        var realParent = RealPath(parent, linksLeft);
        var entry = new FileInfo(Path.Combine(realParent, Path.GetFileName(full)));
        return entry.LinkTarget is { } target && linksLeft > 0
            ? RealPath(Path.Combine(realParent, target), linksLeft - 1)
            : entry.FullName;
    }

    /// <summary>.NET has no word for a file's number. Null where the system does not give it.</summary>
    private static Statx? InodeOf(string path)
    {
        const int WorkingDirectory = -100;
        const uint InodeAndSize = 0x300;
        if (!OperatingSystem.IsLinux())
        {
            return null;
        }

        try
        {
            return GetStatus(WorkingDirectory, Path.GetFullPath(path), flags: 0, InodeAndSize, out var found) == 0 ? found : null;
        }
        catch (EntryPointNotFoundException)
        {
            // glibc has it from 2.28.
            return null;
        }
    }

    [LibraryImport("libc", EntryPoint = "statx", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int GetStatus(int directory, string path, int flags, uint wanted, out Statx status);

    /// <summary>Part of Linux's struct statx, which is the same on every processor.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private readonly record struct Statx(
        [field: FieldOffset(32)] ulong Inode, [field: FieldOffset(40)] ulong Size, [field: FieldOffset(136)] ulong Device);
}
