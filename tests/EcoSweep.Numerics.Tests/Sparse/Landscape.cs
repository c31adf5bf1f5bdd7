using EcoSweep.Numerics.Sparse;
using EcoSweep.Numerics.Vectors;
using MathNet.Numerics.LinearAlgebra;

namespace EcoSweep.Numerics.Tests.Sparse;

/// <summary>The Jacobian of some species that interact within patches and move along links, perhaps with sums over all.</summary>
internal sealed record Landscape(int Nodes, int Sums, List<(int Row, int Column, double Value)> Entries)
{
    public static readonly string[] Shapes = ["chain", "ring", "grid", "tree", "random"];

    public SparsePattern Pattern =>
        field ??= new(Nodes, Sums, [.. Entries.Select(each => each.Row)], [.. Entries.Select(each => each.Column)]);

    public static IEnumerable<(int From, int To)> Links(string shape, int patches, Random random)
    {
        var side = (int)Math.Sqrt(patches);
        var later = Enumerable.Range(1, patches - 1);
        return shape switch
        {
            "chain" => later.Select(k => (k - 1, k)),
            "ring" => later.Select(k => (k - 1, k)).Append((patches - 1, 0)),
            "grid" =>
                later.Where(k => k % side > 0).Select(k => (k - 1, k)).Concat(later.Skip(side - 1).Select(k => (k - side, k))),
            "tree" => later.Select(k => (random.Next(k), k)),
            _ => later.Concat(later).Select(k => (random.Next(patches), k)),
        };
    }

    /// <param name="shape">Of the links.</param>
    /// <param name="patches">How many.</param>
    /// <param name="local">The Jacobian within a patch.</param>
    /// <param name="moving">The rate of each species along a link.</param>
    /// <param name="random">Draws the links of some shapes, the sums, and the differences between patches.</param>
    /// <param name="unevenness">The size of those differences.</param>
    /// <param name="sums">How many sums act on all.</param>
    public static Landscape Of(
        string shape, int patches, Matrix<double> local, double[] moving, Random random, double unevenness = 0, int sums = 0)
    {
        var size = patches * moving.Length;
        List<(int, int, double)> entries =
        [
            .. from k in Enumerable.Range(0, patches)
               from entry in local.EnumerateIndexed()
               select ((entry.Item1 * patches) + k, (entry.Item2 * patches) + k, entry.Item3 + (unevenness * Signed())),
        ];
        foreach (var (one, other) in Links(shape, patches, random))
        {
            foreach (var (species, rate) in moving.Index())
            {
                var (a, b) = ((species * patches) + one, (species * patches) + other);
                entries.AddRange([(a, b, rate), (b, a, rate), (a, a, -rate), (b, b, -rate)]);
            }
        }

        for (var sum = size; sum < size + sums; sum++)
        {
            entries.AddRange(Enumerable.Range(0, size).Select(node => (node, sum, Signed())));
            entries.AddRange(Enumerable.Range(0, size).Select(node => (sum, node, Signed() / patches)));
        }

        return new(size + sums, sums, entries);

        double Signed() => (2 * random.NextDouble()) - 1;
    }

    public static Landscape Draw(int seed, int mostPatches)
    {
        var random = new Random(seed);
        var species = random.Next(1, 5);
        var local = Matrix<double>.Build.Random(species, species, seed) - (0.7 * Matrix<double>.Build.DenseIdentity(species));
        double[] moving = [.. Enumerable.Range(0, species).Select(_ => Math.Pow(10, random.Next(-2, 4)))];
        var unevenness = random.Next(3) * 0.1;
        return Of(Shapes[seed % Shapes.Length], random.Next(2, mostPatches), local, moving, random, unevenness, random.Next(3));
    }

    public SparseSolver Sparse(Workspace workspace, int[]? kept = null)
    {
        var solver = new SparseSolver(workspace, Pattern);
        Entries.ForEach(each => solver.Values[Pattern.Find(each.Row, each.Column)] += each.Value);
        solver.Choose(kept ?? [.. Enumerable.Range(0, Nodes - Sums)]);
        return solver;
    }

    public Matrix<double> Dense(int[]? kept = null)
    {
        var whole = Matrix<double>.Build.Dense(Nodes, Nodes);
        Entries.ForEach(each => whole[each.Row, each.Column] += each.Value);
        kept ??= [.. Enumerable.Range(0, Nodes - Sums)];
        return Matrix<double>.Build.Dense(kept.Length, kept.Length, (row, column) =>
            whole[kept[row], kept[column]]
                + Enumerable.Range(Nodes - Sums, Sums).Sum(sum => whole[kept[row], sum] * whole[sum, kept[column]]));
    }
}
