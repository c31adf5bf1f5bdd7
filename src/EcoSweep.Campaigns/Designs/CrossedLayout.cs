
namespace EcoSweep.Campaigns.Designs;

/// <summary>Every combination of levels but the excluded ones, with the last factor changing fastest.</summary>
/// <remarks>
/// No cell is stored. Neighbouring levels that the exclusions treat alike share one branch of a decision diagram, which is
/// enough to count the cells and to find one by its number.
/// </remarks>
internal sealed class CrossedLayout : ILayout
{
    private static readonly Subtree Nothing = new(0, [], []);
    private static readonly Subtree OneCell = new(1, [], []);

    private readonly int[] _sizes;
    private readonly Subtree _root;

    public CrossedLayout(IReadOnlyList<Factor> factors, IReadOnlyList<Condition> exclusions, int replicates, int community)
    {
        _sizes = [.. factors.Select(factor => factor.Levels.Count)];
        (Exclusions, Replicates, Community) = (exclusions, replicates, community);
        _root = Build(0, [.. Enumerable.Range(0, exclusions.Count)], new int[factors.Count], []);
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

    /// <summary>
    /// The combinations of this factor and the later ones, given the earlier levels and the exclusions that match them.
    /// </summary>
    private Subtree Build(int factor, int[] matching, int[] cell, Dictionary<string, Subtree> built)
    {
        var isExcluded = matching.Any(
            rule => Exclusions[rule].Levels.Skip(factor).All(levels => levels is null) && !IsOpen(rule, factor));
        if (isExcluded || factor == _sizes.Length)
        {
            return isExcluded ? Nothing : OneCell;
        }

        // A formula that is still open tells apart all the levels of the factors that it names.
        var formulaFactors = matching.Where(rule => IsOpen(rule, factor)).SelectMany(rule => Exclusions[rule].When!.Factors)
            .ToList();
        var levelsThatMatter = formulaFactors.Where(earlier => earlier < factor).Select(earlier => cell[earlier]);
        var key = $"{factor}:{string.Join(',', matching)}:{string.Join(',', levelsThatMatter)}";
        if (built.TryGetValue(key, out var known))
        {
            return known;
        }

        var named = formulaFactors.Contains(factor)
            ? Enumerable.Range(0, _sizes[factor])
            : matching.SelectMany(rule => Exclusions[rule].Levels[factor] ?? []);
        int[] edges =
            [.. named.SelectMany(level => new[] { level, level + 1 }).Append(0).Append(_sizes[factor]).Distinct().Order()];
        List<int> cellsBefore = [];
        List<Branch> branches = [];
        var cells = 0;
        foreach (var (first, end) in edges.Zip(edges.Skip(1)))
        {
            cell[factor] = first;
            var next = Build(factor + 1, Array.FindAll(matching, rule => StillMatches(rule, factor, cell)), cell, built);
            if (next.Cells > 0)
            {
                cellsBefore.Add(cells);
                branches.Add(new Branch(first, next));
                cells += (end - first) * next.Cells;
            }
        }

        return built[key] = new Subtree(cells, [.. cellsBefore], [.. branches]);
    }

    /// <summary>Whether a rule has a formula that names this factor or a later one.</summary>
    private bool IsOpen(int rule, int factor) => Exclusions[rule].When?.Factors[^1] >= factor;

    private bool StillMatches(int rule, int factor, int[] cell) =>
        Exclusions[rule].Allows(factor, cell[factor])
        && (Exclusions[rule].When is not { } formula || formula.Factors[^1] != factor || formula.Holds(cell));

    private sealed record Subtree(int Cells, int[] CellsBefore, Branch[] Branches);

    private readonly record struct Branch(int FirstLevel, Subtree Next);
}
