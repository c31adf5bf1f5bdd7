
namespace EcoSweep.Campaigns.Designs;

/// <summary>Every combination of levels but the excluded ones, with the last factor changing fastest.</summary>
/// <remarks>
/// No cell is stored. Neighbouring levels that the exclusions treat alike share one branch of a decision diagram, which is
/// enough to count the cells and to find one by its number.
/// </remarks>
internal sealed class CrossedLayout : ILayout
{
    private readonly int[] _sizes;
    private readonly Node _root;

    public CrossedLayout(IReadOnlyList<Factor> factors, IReadOnlyList<Condition> exclusions, int replicates, int community)
    {
        _sizes = [.. factors.Select(factor => factor.Levels.Count)];
        (Exclusions, Replicates, Community) = (exclusions, replicates, community);
        _root = Build(0, [.. Enumerable.Range(0, exclusions.Count)], []);
    }

    public IReadOnlyList<Condition> Exclusions { get; }

    public int Replicates { get; }

    public int Community { get; }

    public int CellCount => _root.Cells;

    public int SeriesCount => CellCount;

    public long RunCount => (long)CellCount * Replicates;

    public int[] Levels(int cell)
    {
        var levels = new int[_sizes.Length];
        var node = _root;
        for (var factor = 0; factor < levels.Length; factor++)
        {
            var found = Array.BinarySearch(node.CellsBefore, cell);
            var branch = found >= 0 ? found : ~found - 1;
            (var step, cell) = Math.DivRem(cell - node.CellsBefore[branch], node.Branches[branch].Next.Cells);
            levels[factor] = node.Branches[branch].FirstLevel + step;
            node = node.Branches[branch].Next;
        }

        return levels;
    }

    public Series Series(int index) => new(index, 1, Replicates, null, Community);

    public IEnumerable<int> SeriesIn(int cell) => [cell];

    /// <summary>The combinations of this factor and the later ones, given the exclusions that match so far.</summary>
    private Node Build(int factor, int[] matching, Dictionary<string, Node> built)
    {
        var isExcluded = matching.Any(rule => Exclusions[rule].Levels.Skip(factor).All(levels => levels is null));
        if (isExcluded || factor == _sizes.Length)
        {
            return new Node(isExcluded ? 0 : 1, [], []);
        }

        var key = $"{factor}:{string.Join(',', matching)}";
        if (built.TryGetValue(key, out var known))
        {
            return known;
        }

        var named = matching.SelectMany(rule => Exclusions[rule].Levels[factor] ?? []);
        int[] edges =
            [.. named.SelectMany(level => new[] { level, level + 1 }).Append(0).Append(_sizes[factor]).Distinct().Order()];
        List<int> cellsBefore = [];
        List<Branch> branches = [];
        var cells = 0;
        foreach (var (first, end) in edges.Zip(edges.Skip(1)))
        {
            var next = Build(factor + 1, [.. matching.Where(rule => Exclusions[rule].Allows(factor, first))], built);
            if (next.Cells > 0)
            {
                cellsBefore.Add(cells);
                branches.Add(new Branch(first, next));
                cells += (end - first) * next.Cells;
            }
        }

        return built[key] = new Node(cells, [.. cellsBefore], [.. branches]);
    }

    private sealed record Node(int Cells, int[] CellsBefore, Branch[] Branches);

    private readonly record struct Branch(int FirstLevel, Node Next);
}
