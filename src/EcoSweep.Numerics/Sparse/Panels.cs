namespace EcoSweep.Numerics.Sparse;

/// <summary>
/// Cuts an order of elimination into panels of at most a <see cref="Vectors.Lanes.Group"/> of nodes, which are eliminated
/// together. A panel is a connected piece of the elimination tree, or several below one node, so it makes no new links.
/// </summary>
internal static class Panels
{
    /// <returns>The nodes of each panel, in an order in which the panels can be eliminated.</returns>
    public static List<List<int>> Of(int[][] neighbours, int[] order)
    {
        var root = order.Length;
        var parents = EliminationTree(neighbours, order);
        var children = order.ToLookup(node => parents[node]);
        var open = new List<int>[root + 1];
        List<List<int>> panels = [];
        foreach (var node in ChildrenFirst(children, root))
        {
            List<int> piece = [];
            foreach (var below in children[node].Select(child => open[child]).OrderByDescending(below => below.Count))
            {
                piece = Join(piece, below);
            }

            open[node] = node == root ? piece : Join(piece, [node]);
        }

        panels.Add(open[root]);
        return panels;

        List<int> Join(List<int> piece, List<int> next)
        {
            if (piece.Count + next.Count > Group)
            {
                panels.Add(piece);
                return next;
            }

            piece.AddRange(next);
            return piece;
        }
    }

    /// <summary>
    /// A node's parent is the first of its neighbours to be eliminated after it, with the links that elimination makes (Liu
    /// 1986). Those without one get the number of nodes.
    /// </summary>
    private static int[] EliminationTree(int[][] neighbours, int[] order)
    {
        var none = order.Length;
        int[] parents = [.. Enumerable.Repeat(none, order.Length)];
        int[] ancestors = [.. parents];
        var isEliminated = new bool[order.Length];
        foreach (var node in order)
        {
            foreach (var neighbour in neighbours[node])
            {
                for (var below = neighbour; isEliminated[neighbour] && below != node;)
                {
                    var above = ancestors[below];
                    ancestors[below] = node;
                    parents[below] = above == none ? node : parents[below];
                    below = above == none ? node : above;
                }
            }

            isEliminated[node] = true;
        }

        return parents;
    }

    private static List<int> ChildrenFirst(ILookup<int, int> children, int root)
    {
        List<int> visited = [];
        var pending = new Stack<int>([root]);
        while (pending.TryPop(out var node))
        {
            visited.Add(node);
            foreach (var child in children[node])
            {
                pending.Push(child);
            }
        }

        visited.Reverse();
        return visited;
    }
}
