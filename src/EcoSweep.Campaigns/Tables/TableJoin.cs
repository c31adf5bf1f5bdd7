using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Diagnostics;
using EcoSweep.Campaigns.Text;
using EcoSweep.Contracts;

namespace EcoSweep.Campaigns.Tables;

/// <summary>Joins the rows of a runs table to their communities, and groups them into cells.</summary>
internal sealed class TableJoin
{
    private readonly List<Community> _communities = [];
    private readonly List<Place> _places = [];

    public TableJoin(
        RunsTable runs, CommunityTable? species, IReadOnlyList<Condition> exclusions, int replicates, Mistakes mistakes)
    {
        var byRun = species is { HasRuns: true } ? species.Communities.ToDictionary(community => community.Run) : null;
        if (byRun is not null && runs.Rows is [{ Name: null }, ..])
        {
            mistakes.Add(runs.Header, $"{species!.Header.File} is joined on run, so this table needs a run column too.");
            byRun = null;
        }
        else if (species is { HasRuns: false })
        {
            _communities.AddRange(species.Communities);
        }

        Dictionary<int[], int> numbers = new(SameLevels.Comparer);
        List<int[]> cells = [];
        List<Series> series = new(runs.Rows.Count);
        _places.Capacity = runs.Rows.Count;
        var empty = 0;
        foreach (var row in runs.Rows.Where(row => !exclusions.Any(rule => rule.Matches(row.Levels))))
        {
            if (byRun is not null)
            {
                if (!byRun.TryGetValue(row.Community!, out var community))
                {
                    empty++;
                    if (!runs.IsResults)
                    {
                        mistakes.Add(row.Place, $"The run {Printable.Quoted(row.Name!)} has no rows in {species!.Header.File}. "
                            + "Add its species, or remove it here.");
                    }

                    continue;
                }

                _communities.Add(community);
            }

            if (numbers.TryAdd(row.Levels, cells.Count))
            {
                cells.Add(row.Levels);
            }

            // The last community is this row's own, or the one for all rows; without any, this is Series.Drawn.
            var (first, count) = row.Replicate is { } only ? (only, 1) : (1, replicates);
            series.Add(new Series(numbers[row.Levels], first, count, row.Name, _communities.Count - 1));
            _places.Add(row.Place);
        }

        if (empty > 0 && runs.IsResults)
        {
            mistakes.Note(runs.Header.File, $"Left out, since no species survived in them: {Numbers.Counted(empty, "run")}.");
        }

        if (byRun?.Keys.Except(runs.Rows.Select(row => row.Community)).ToList() is [{ } stray, ..] strays)
        {
            mistakes.Note(species!.Header.File,
                $"Ignored, since {runs.Header.File} does not list them: {Numbers.Counted(strays.Count, "run")}, "
                    + $"such as {Printable.Quoted(stray)}.");
        }

        Layout = new RowLayout(cells, series);
    }

    public RowLayout Layout { get; }

    /// <summary>Those that some row starts from.</summary>
    public IReadOnlyList<Community> Communities => _communities;

    /// <summary>Where each series stands in the runs table.</summary>
    public IReadOnlyList<Place> Places => _places;
}
