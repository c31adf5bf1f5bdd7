using System.Text.RegularExpressions;

namespace EcoSweep.Architecture.Tests;

public sealed class LinkTests
{
    private static readonly string Index = Path.GetFullPath(Repository.File("docs/README.md"));

    private static readonly string[] Manual =
        Directory.GetFiles(Path.GetDirectoryName(Index)!, "*.md", SearchOption.AllDirectories);

    [Fact]
    public void Every_link_in_the_manual_leads_to_a_file_and_to_its_heading()
    {
        var broken =
            from page in Manual.Append(Repository.File("README.md")).Append(Repository.File("CONTRIBUTING.md"))
            from link in LinksOf(page)
            where !Path.Exists(link.File) || (link.Anchor != "" && !AnchorsOf(link.File).Contains(link.Anchor))
            select $"{Path.GetFileName(page)}: {Path.GetFileName(link.File)}#{link.Anchor}";

        Assert.Equal("", string.Join('\n', broken));
    }

    [Fact]
    public void The_index_leads_to_every_page() =>
        Assert.Empty(Manual.Except(LinksOf(Index).Select(link => link.File)).Except([Index]));

    private static string ProseOf(string page) => Regex.Replace(File.ReadAllText(page), "(?ms)^```.*?^```", "");

    private static IEnumerable<(string File, string Anchor)> LinksOf(string page) =>
        from link in Regex.Matches(
            Regex.Replace(ProseOf(page), "`[^`]*`", ""), """(?:\]\(|src=")(?!\w+:)([^)"#\s]*)#?([^)"\s]*)""")
        let file = link.Groups[1].Value
        select (file == "" ? page : Path.GetFullPath(file, Path.GetDirectoryName(page)!), link.Groups[2].Value);

    private static IEnumerable<string> AnchorsOf(string page) =>
        from heading in Regex.Matches(ProseOf(page), "(?m)^#+ (.*)")
        select Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w\- ]", "").Replace(' ', '-');
}
