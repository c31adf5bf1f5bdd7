namespace EcoSweep.Campaigns;

/// <summary>The files of the repository's campaigns folder, which are embedded in this assembly.</summary>
internal static class BundledCampaigns
{
    private const string Prefix = "campaigns/";
    private const string Extension = ".toml";

    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(BundledCampaigns).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..^Extension.Length])
            .Order(StringComparer.Ordinal),
    ];

    public static string Text(string name)
    {
        using var reader = new StreamReader(
            typeof(BundledCampaigns).Assembly.GetManifestResourceStream(Prefix + name + Extension)!);
        return reader.ReadToEnd();
    }

    /// <summary>Its first comment line.</summary>
    public static string Summary(string name) =>
        Text(name).Split('\n').FirstOrDefault(line => line.StartsWith('#'))?.TrimStart('#').Trim() ?? "";
}
