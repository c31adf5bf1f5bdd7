using EcoSweep.Campaigns.Columns;
using EcoSweep.Campaigns.Designs;
using EcoSweep.Campaigns.Presentation;
using EcoSweep.Campaigns.Results;
using EcoSweep.Campaigns.Text;
using EcoSweep.Ecology;
using EcoSweep.Numerics.Functions;
using EcoSweep.Reports.Statistics;

namespace EcoSweep.Reports.Contrasts;

/// <summary>
/// The runs on both sides of one row of a contrast, paired by replicate, or else by the point of the sample. Copies of one
/// computation count once.
/// </summary>
internal sealed class PairedRuns
{
    private readonly ILookup<int, Run> _level;
    private readonly ILookup<int, Run> _minus;

    public PairedRuns(CampaignResults results, ComparedCells group, IReadOnlyList<LevelChoice> where)
    {
        var replicates = where.FirstOrDefault(choice => choice.Factor == ColumnNames.Replicate)?.Levels.ToHashSet();
        (int Point, int Variant)? PlaceOf(int cell) => results.Design.Sample?.PlaceOf(results.Design.Levels(cell));

        // The further variants of a point are not independent of it.
        ILookup<int, Run> Read(int[] cells) => cells.Where(cell => PlaceOf(cell) is null or (_, Sample.Own))
            .SelectMany(results.Runs)
            .Where(run => run.Status != RunStatus.Failed && (replicates?.Contains(Numbers.Exact(run.Replicate)) ?? true))
            .ToLookup(run => PlaceOf(run.Cell)?.Point ?? run.Replicate, run => new Run(results.ComputationOf(run), run.Measures));

        _level = Read(group.Cells);
        _minus = Read(group.References);
    }

    public Test Subtract(int measure)
    {
        OrderedDictionary<ulong, double> differences = [];
        foreach (var replicate in _level)
        {
            if (Side(replicate, measure) is var (level, ofLevel) && Side(_minus[replicate.Key], measure) is var (minus, ofMinus))
            {
                differences.TryAdd(SplitMix64.Mix(ofLevel) ^ ofMinus, level - minus);
            }
        }

        return new(PairedDifference.Of([.. differences.Values]), KeyOf(differences.Keys));
    }

    /// <summary>
    /// A point, or a replicate in a runs table, can have several runs. Their mean is then one side of the pair.
    /// </summary>
    private static (double Mean, ulong Computations)? Side(IEnumerable<Run> runs, int measure) =>
        runs.Where(run => double.IsFinite(run.Measures[measure])).DistinctBy(run => run.Computation).ToList() is [_, ..] counted
            ? (counted.Average(run => run.Measures[measure]), KeyOf(counted.Select(run => run.Computation)))
            : null;

    private static ulong KeyOf(IEnumerable<ulong> keys) =>
        keys.Aggregate(0UL, (sum, key) => unchecked(sum + SplitMix64.Mix(key)));

    /// <summary>Tests with the same computations are copies of one.</summary>
    internal readonly record struct Test(PairedDifference Difference, ulong Computations);

    private readonly record struct Run(ulong Computation, double[] Measures);
}
