namespace EcoSweep.Campaigns.Input;

/// <summary>The files of the repository's campaigns folder, which are embedded in this assembly.</summary>
internal static class BundledFiles
{
    private const string Prefix = "campaigns/";

    /// <summary>By path within that folder. A build on Windows names them with backslashes.</summary>
    private static readonly Dictionary<string, string> Resources = typeof(BundledFiles).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .ToDictionary(name => name[Prefix.Length..].Replace('\\', '/'));

    public static IEnumerable<string> Paths => Resources.Keys.Order(StringComparer.Ordinal);

    public static byte[] Bytes(string path)
    {
        using var stream = typeof(BundledFiles).Assembly.GetManifestResourceStream(Resources[path])!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
