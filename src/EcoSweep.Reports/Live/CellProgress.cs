using EcoSweep.Campaigns.Designs;
using EcoSweep.Contracts;

namespace EcoSweep.Reports.Live;

/// <summary>How far a stretch of consecutive cells has come. In all but very large designs, a stretch is one cell.</summary>
internal sealed record CellProgress(string Name, int Cells, long Runs, long Done)
{
    public const int MostStretches = 1000;

    /// <summary>Empty when the progress has no counts by cell.</summary>
    public static List<CellProgress> Of(Design design, Progress progress)
    {
        if (progress.DoneBySeries.Count != design.SeriesCount)
        {
            return [];
        }

        var size = (design.CellCount + MostStretches - 1) / MostStretches;
        var count = (design.CellCount + size - 1) / size;
        var (runs, done) = (new long[count], new long[count]);
        for (var index = 0; index < design.SeriesCount; index++)
        {
            var series = design.Series(index);
            runs[series.Cell / size] += series.Replicates;
            done[series.Cell / size] += progress.DoneBySeries[index];
        }

        return
        [
            .. Enumerable.Range(0, count).Select(stretch => new CellProgress(
                design.Describe(stretch * size), Math.Min(size, design.CellCount - (stretch * size)), runs[stretch],
                done[stretch])),
        ];
    }
}
