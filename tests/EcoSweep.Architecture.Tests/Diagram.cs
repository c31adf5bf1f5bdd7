using System.Text.RegularExpressions;

namespace EcoSweep.Architecture.Tests;

/// <summary>The arrows of the diagram in docs/architecture.md.</summary>
internal static class Diagram
{
    public static string Page { get; } = File.ReadAllText(Repository.File("docs/architecture.md"));

    public static ILookup<string, string> Arrows { get; } = Regex.Matches(Page, @"^ +(\w+) --> (\w+)$", RegexOptions.Multiline)
        .ToLookup(arrow => arrow.Groups[1].Value, arrow => arrow.Groups[2].Value);

    /// <summary>The projects that arrows lead to, directly or through others.</summary>
    public static HashSet<string> Below(string project) => [.. Arrows[project], .. Arrows[project].SelectMany(Below)];
}
