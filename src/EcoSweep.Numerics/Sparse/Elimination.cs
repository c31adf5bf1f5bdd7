using System.Runtime.InteropServices;

namespace EcoSweep.Numerics.Sparse;

/// <summary>
/// The plan of a <see cref="SparseLu"/>: the order of the nodes, and where their factors lie. A node's place is its number in
/// that order, with each panel filled up to a whole group. A panel's factors are its square on the diagonal, the squares below
/// that in which it has entries, and then the single columns to its right. Threads share it.
/// </summary>
internal sealed class Elimination
{
    /// <summary>The numbers in one square.</summary>
    public const int Square = Group * Group;

    /// <summary>Of the factors: 320 MB.</summary>
    public const int MostEntries = 40_000_000;

    private Elimination(SparsePattern pattern, int[] places, Panel[] panels)
    {
        Places = places;
        Panels = panels;
        Entries = panels[^1].ColumnsAt + (panels[^1].Columns.Length * Group);
        FactorWork = panels.Sum(panel => (24.0 * (panel.Below.Length + 1) * panel.Columns.Length) + 2000) + Entries;
        SolveWork = (1.25 * Entries) + (200.0 * panels.Length);
        Targets = new int[pattern.Rows.Length];
        for (var column = 0; column < pattern.NodeCount; column++)
        {
            for (var entry = pattern.Starts[column]; entry < pattern.Starts[column + 1]; entry++)
            {
                Targets[entry] = Find(places[pattern.Rows[entry]], places[column]);
            }
        }
    }

    /// <summary>Of each node.</summary>
    public int[] Places { get; }

    public Panel[] Panels { get; }

    /// <summary>Where each entry of the pattern lies in the factors.</summary>
    public int[] Targets { get; }

    /// <summary>The numbers in the factors.</summary>
    public int Entries { get; }

    /// <summary>
    /// Roughly the instructions of a model's rates that take as long as factoring does, with the widest vectors.
    /// </summary>
    public double FactorWork { get; }

    public double SolveWork { get; }

    /// <returns>Null if the factors would have more than <see cref="MostEntries"/>.</returns>
    public static Elimination? Plan(SparsePattern pattern)
    {
        var neighbours = pattern.Neighbours();
        var nodes = Sparse.Panels.Of(neighbours, MinimumDegree.Order(neighbours));
        var places = new int[pattern.NodeCount];
        for (var panel = 0; panel < nodes.Count; panel++)
        {
            for (var at = 0; at < nodes[panel].Count; at++)
            {
                places[nodes[panel][at]] = (panel * Group) + at;
            }
        }

        return FindFill(neighbours, nodes, places) is { } panels ? new(pattern, places, panels) : null;
    }

    /// <summary>A panel is linked to the later neighbours of its nodes, and of the panels whose first link is to it.</summary>
    private static Panel[]? FindFill(int[][] neighbours, List<List<int>> nodes, int[] places)
    {
        var panels = new Panel[nodes.Count];
        var updates = nodes.ConvertAll(_ => new List<Update>());
        var lastSeenBy = new int[nodes.Count * Group];
        List<int> columns = [];
        var next = 0L;
        for (var panel = 0; panel < panels.Length && next <= MostEntries; panel++)
        {
            columns.Clear();
            foreach (var node in nodes[panel])
            {
                foreach (var neighbour in neighbours[node])
                {
                    Link(panel, places[neighbour]);
                }
            }

            foreach (var update in updates[panel])
            {
                foreach (var place in update.Square == 0 ? panels[update.Panel].Columns : [])
                {
                    Link(panel, place);
                }
            }

            columns.Sort();
            panels[panel] = new((int)next, [.. columns], FindBelow(panel, CollectionsMarshal.AsSpan(columns), updates))
            {
                Updates = [.. updates[panel]],
            };
            next = panels[panel].ColumnsAt + (columns.Count * Group);
        }

        return next <= MostEntries ? panels : null;

        void Link(int panel, int place)
        {
            if (place / Group > panel && lastSeenBy[place] != panel + 1)
            {
                lastSeenBy[place] = panel + 1;
                columns.Add(place);
            }
        }
    }

    /// <summary>The panels that some columns lie in. Each gets an update.</summary>
    private static int[] FindBelow(int panel, ReadOnlySpan<int> columns, List<List<Update>> updates)
    {
        List<int> below = [];
        for (int first = 0, end = 0; first < columns.Length; first = end)
        {
            var later = columns[first] / Group;
            while (end < columns.Length && columns[end] / Group == later)
            {
                end++;
            }

            updates[later].Add(new(panel, below.Count, first, end));
            below.Add(later);
        }

        return [.. below];
    }

    private int Find(int row, int column)
    {
        var (ofRow, ofColumn) = (Panels[row / Group], Panels[column / Group]);
        if (row / Group < column / Group)
        {
            return ofRow.ColumnsAt + (Array.BinarySearch(ofRow.Columns, column) * Group) + (row % Group);
        }

        var square = row / Group == column / Group ? 0 : 1 + Array.BinarySearch(ofColumn.Below, row / Group);
        return ofColumn.At + (square * Square) + (column % Group * Group) + (row % Group);
    }
}

/// <param name="At">Where its factors begin.</param>
/// <param name="Columns">The later places that it is linked to, in ascending order.</param>
/// <param name="Below">Their panels.</param>
internal readonly record struct Panel(int At, int[] Columns, int[] Below)
{
    /// <summary>From the earlier panels that are linked to it.</summary>
    public Update[] Updates { get; init; } = [];

    public int ColumnsAt { get; } = At + ((1 + Below.Length) * Elimination.Square);
}

/// <summary>What eliminating one panel adds to a later one.</summary>
/// <param name="Panel">The earlier.</param>
/// <param name="Square">Which of the squares below it is in the rows of the later.</param>
/// <param name="First">The first of its columns that lies in the later.</param>
/// <param name="End">The first that lies beyond.</param>
internal readonly record struct Update(int Panel, int Square, int First, int End);
