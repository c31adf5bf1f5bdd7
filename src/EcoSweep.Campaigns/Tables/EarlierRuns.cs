using System.Globalization;
using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Sheets;
using EcoSweep.Campaigns.Text;

namespace EcoSweep.Campaigns.Tables;

/// <summary>A row of an earlier runs.csv.</summary>
/// <param name="Name">That of its run.</param>
/// <param name="Try">The one whose draws met the requirements.</param>
/// <param name="Labels">Those of its cell.</param>
internal sealed record EarlierRun(string Name, int Try, string[] Labels);

/// <summary>
/// Finds a design's runs in the runs.csv of an earlier campaign: by their names, or else by the factors that both have.
/// </summary>
internal sealed class EarlierRuns
{
    private readonly Design _design;
    private readonly Dictionary<string, EarlierRun> _byName = [];
    private readonly ILookup<string, EarlierRun> _byCell;

    /// <summary>For each factor that both have, its place in the design and among the labels.</summary>
    private readonly List<(int Factor, int Label)> _shared;

    /// <param name="sheet">It has the <see cref="Headers"/>, and its factors between the first two.</param>
    /// <param name="design">The new one.</param>
    public EarlierRuns(Sheet sheet, Design design)
    {
        _design = design;
        var (run, replicate) = (sheet.IndexOf(ColumnNames.Run), sheet.IndexOf(ColumnNames.Replicate));
        Factors = [.. sheet.Columns.Take(replicate).Skip(run + 1)];
        _shared = [.. design.Factors.Select((factor, at) => (at, Label: Array.IndexOf(Factors, factor.Name))).Where(
            each => each.Label >= 0)];

        // It is the last of a model's columns.
        var tries = sheet.IndexOf(ColumnNames.Message) - (sheet.IndexOf(ColumnNames.Confirmed) > replicate ? 2 : 1);
        var hasTries = sheet.Columns.ElementAtOrDefault(tries) is "tries" or "tries_";
        var runs = sheet.Rows.Select(row => (Replicate: row.Fields[replicate], Run: new EarlierRun(
            row.Fields[run],
            hasTries && int.TryParse(row.Fields[tries], CultureInfo.InvariantCulture, out var number) ? number : 1,
            [.. row.Fields.Skip(run + 1).Take(Factors.Length).Select(Plain)]))).ToList();
        runs.ForEach(each => _byName.TryAdd(each.Run.Name, each.Run));
        _byCell =
            runs.ToLookup(each => Key(_shared.Select(factor => each.Run.Labels[factor.Label]), each.Replicate), each => each.Run);
    }

    public static string[] Headers { get; } = [ColumnNames.Run, ColumnNames.Replicate, ColumnNames.Status];

    public string[] Factors { get; }

    /// <summary>There are several if the design lacks a factor that told them apart.</summary>
    public List<EarlierRun> Find(string? name, int[] levels, int replicate)
    {
        var labels = _shared.Select(each => Plain(_design.Factors[each.Factor].Levels[levels[each.Factor]].Label));
        return name is not null && _byName.TryGetValue(name, out var named)
            ? [named]
            : [.. _byCell[Key(labels, Numbers.Exact(replicate))].DistinctBy(run => run.Name)];
    }

    private static string Key(IEnumerable<string> labels, string replicate) => string.Join('\0', labels.Append(replicate));

    /// <summary>The tables spell numbers and flags in their own way.</summary>
    private static string Plain(string label) => bool.TryParse(label, out var flag) ? $"{flag}"
        : double.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) ? Numbers.Exact(number)
        : label;
}
