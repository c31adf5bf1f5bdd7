using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Toml;

namespace EcoSweep.Campaigns.Sections;

/// <summary>Reads <c>{ from = 0.1, to = 0.5, count = 9 }</c>.</summary>
internal static class RangeReader
{
    public static string[] Keys { get; } = ["from", "to", "count", "log"];

    /// <returns>Null after a mistake.</returns>
    public static LevelRange? Read(string name, TomlTable table, int mostLevels, Mistakes mistakes)
    {
        table.AllowOnly(Keys, mistakes);
        var (from, to) = (table.Number("from", mistakes), table.Number("to", mistakes));
        var count = table.Whole("count", 1, mostLevels, mistakes);
        var isLog = table.Flag("log", mistakes) ?? false;
        if (Keys[..3].FirstOrDefault(key => table[key] is null) is { } missing)
        {
            mistakes.Add(table.Place, $"This range lacks {missing}. Write it as {{ from = 0.1, to = 0.5, count = 9 }}.");
        }

        if (from is null || to is null || count is null)
        {
            return null;
        }

        var range = new LevelRange(name, from.Value, to.Value, (int)count, isLog, table.Place);
        var fault = isLog && (from <= 0 || to <= 0) ? "With log = true, from and to must be above 0."
            : count == 1 && from != to ? "A range from one number to another needs a count of at least 2."
            : !range.IsDistinct ? "The levels of this range are too close to tell apart. Widen it, or lower its count."
            : null;
        if (fault is not null)
        {
            mistakes.Add(table.Place, fault);
            return null;
        }

        return range;
    }
}
