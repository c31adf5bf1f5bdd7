using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;
using EcoSweep.Files;

namespace EcoSweep.Cli.Folders;

internal static class RemovalNotice
{
    private const int MostNamed = 4;

    /// <summary>A line that says which stale files went, if any did. PARTIAL.txt goes without saying.</summary>
    public static IEnumerable<string> Of(FolderChanges changes)
    {
        var removed = changes.Removed.Where(name => name != FileNames.PartialMarker).ToList();
        if (removed.Count > 0)
        {
            var names = string.Join(", ", removed.Take(MostNamed)) + (removed.Count > MostNamed ? ", ..." : "");
            yield return $"Removed {Numbers.Counted(removed.Count, "file")} of earlier results: {names}";
        }
    }

    public static void Print(FolderChanges changes)
    {
        foreach (var line in Of(changes))
        {
            Console.Error.WriteLine(Printable.Text(line));
        }
    }
}
