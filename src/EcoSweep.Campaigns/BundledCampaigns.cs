using System.Text;
using EcoSweep.Campaigns.Input;

namespace EcoSweep.Campaigns;

/// <summary>The campaigns that are built into the tool.</summary>
internal static class BundledCampaigns
{
    private const string Extension = ".toml";

    public static IReadOnlyList<string> Names { get; } =
    [
        .. BundledFiles.Paths
            .Where(path => path.EndsWith(Extension, StringComparison.Ordinal))
            .Select(path => path[..^Extension.Length])
            .Order(StringComparer.Ordinal),
    ];

    public static string Text(string name) => Encoding.UTF8.GetString(BundledFiles.Bytes(name + Extension));

    /// <summary>Its first comment line.</summary>
    public static string Summary(string name) =>
        Text(name).Split('\n').FirstOrDefault(line => line.StartsWith('#'))?.TrimStart('#').Trim() ?? "";
}
