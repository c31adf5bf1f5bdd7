using System.Runtime.InteropServices;

namespace EcoSweep.Numerics.Sparse;

/// <summary>
/// Orders the nodes of a graph so that eliminating them makes few new links: it always takes one with the fewest neighbours, by
/// the approximate count of Amestoy, Davis and Duff (1996). The neighbours of an eliminated node are all linked afterwards, and
/// are kept as one clique. Nodes with the same neighbours are merged.
/// </summary>
internal sealed class MinimumDegree
{
    private readonly List<int> _order = [];

    /// <summary>For each node, the neighbours that share no clique with it, and its cliques.</summary>
    private readonly List<int>[] _linked, _cliques;

    /// <summary>A clique has the number of the node that left it. It is null once a larger one has taken it in.</summary>
    private readonly int[]?[] _members;

    /// <summary>The nodes that each stands for, or 0 if it is merged or eliminated.</summary>
    private readonly int[] _weights;

    /// <summary>The nodes that one stands for are a chain from it.</summary>
    private readonly int[] _nextMerged, _lastMerged;

    /// <summary>For each clique, its weight in all, and outside the newest clique.</summary>
    private readonly int[] _cliqueWeights, _outside;

    /// <summary>The newest clique that has held a node, or has met a clique.</summary>
    private readonly int[] _heldBy, _metBy;

    private readonly int[] _degrees;

    /// <summary>Among equal degrees the latest goes first, which keeps the elimination in one place.</summary>
    private readonly PriorityQueue<(int Node, int Degree), long> _queue = new();
    private int _enqueued;

    private MinimumDegree(int[][] neighbours)
    {
        var count = neighbours.Length;

        // A hub, such as a sum over all patches, would be visited at every step, and belongs last anyway.
        var mostNeighbours = Math.Max(16, 10 * Math.Sqrt(count));
        _weights = Array.ConvertAll(neighbours, each => each.Length > mostNeighbours ? 0 : 1);
        _linked = Array.ConvertAll(neighbours, each => new List<int>(each));
        _cliques = Array.ConvertAll(neighbours, _ => new List<int>());
        _members = new int[count][];
        _lastMerged = [.. Enumerable.Range(0, count)];
        (_nextMerged, _heldBy, _metBy) = (None(), None(), None());
        (_cliqueWeights, _outside, _degrees) = (new int[count], new int[count], new int[count]);

        int[] None() => [.. Enumerable.Repeat(-1, count)];
    }

    public static int[] Order(int[][] neighbours) => new MinimumDegree(neighbours).Run();

    private int[] Run()
    {
        int[] hubs = [.. Enumerable.Range(0, _weights.Length).Where(node => _weights[node] == 0)];
        for (var node = _weights.Length - 1; node >= 0; node--)
        {
            Enqueue(node, DropLinks(node, pivot: node));
        }

        while (_queue.TryDequeue(out var next, out _))
        {
            if (_weights[next.Node] > 0 && _degrees[next.Node] == next.Degree)
            {
                Eliminate(next.Node);
            }
        }

        return [.. _order, .. hubs];
    }

    private void Enqueue(int node, int degree)
    {
        _degrees[node] = degree;
        _queue.Enqueue((node, degree), ((long)degree << 32) - ++_enqueued);
    }

    private void Eliminate(int pivot)
    {
        for (var node = pivot; node >= 0; node = _nextMerged[node])
        {
            _order.Add(node);
        }

        _weights[pivot] = 0;
        var members = _members[pivot] = FormClique(pivot);
        WeighOtherCliques(pivot, members);
        var hashes = new long[members.Length];
        for (var at = 0; at < members.Length; at++)
        {
            var node = members[at];
            _degrees[node] = Math.Min(_degrees[node], DropLinks(node, pivot) + DropCliques(node));
            _cliques[node].Add(pivot);
            hashes[at] = ((long)(Hash(_linked[node]) + Hash(_cliques[node])) << 32) + node;
        }

        MergeTwins(hashes);
        foreach (var node in members)
        {
            if (_weights[node] > 0)
            {
                Enqueue(node, _degrees[node] + _cliqueWeights[pivot] - _weights[node]);
            }
        }
    }

    private int[] FormClique(int pivot)
    {
        List<int> members = [];
        Take(CollectionsMarshal.AsSpan(_linked[pivot]));
        foreach (var clique in _cliques[pivot])
        {
            Take(_members[clique]);
            _members[clique] = null;
        }

        return [.. members];

        void Take(ReadOnlySpan<int> nodes)
        {
            foreach (var node in nodes)
            {
                if (_weights[node] > 0 && _heldBy[node] != pivot)
                {
                    _heldBy[node] = pivot;
                    _cliqueWeights[pivot] += _weights[node];
                    members.Add(node);
                }
            }
        }
    }

    private void WeighOtherCliques(int pivot, int[] members)
    {
        foreach (var node in members)
        {
            foreach (var clique in _cliques[node])
            {
                _outside[clique] = (_metBy[clique] == pivot ? _outside[clique] : _cliqueWeights[clique]) - _weights[node];
                _metBy[clique] = pivot;
            }
        }
    }

    /// <summary>Drops the links that the pivot's clique holds, and gives the weight of the others.</summary>
    private int DropLinks(int node, int pivot)
    {
        var linked = CollectionsMarshal.AsSpan(_linked[node]);
        var (kept, weight) = (0, 0);
        foreach (var other in linked)
        {
            if (_weights[other] > 0 && _heldBy[other] != pivot)
            {
                linked[kept++] = other;
                weight += _weights[other];
            }
        }

        CollectionsMarshal.SetCount(_linked[node], kept);
        return weight;
    }

    /// <summary>Drops the cliques that lie within the newest, and gives the weight that the others have outside it.</summary>
    private int DropCliques(int node)
    {
        var cliques = CollectionsMarshal.AsSpan(_cliques[node]);
        var (kept, weight) = (0, 0);
        foreach (var clique in cliques)
        {
            if (_members[clique] is not null && _outside[clique] > 0)
            {
                cliques[kept++] = clique;
                weight += _outside[clique];
            }
        }

        CollectionsMarshal.SetCount(_cliques[node], kept);
        return weight;
    }

    private static int Hash(List<int> nodes)
    {
        var sum = 0;
        foreach (var node in nodes)
        {
            sum = unchecked(sum + node);
        }

        return sum;
    }

    /// <param name="hashes">For each member of the newest clique: a hash of its neighbours, and below that the node.</param>
    private void MergeTwins(long[] hashes)
    {
        Array.Sort(hashes);
        for (var first = 0; first < hashes.Length; first++)
        {
            var node = (int)hashes[first];
            for (var at = first + 1; _weights[node] > 0 && at < hashes.Length && hashes[at] >> 32 == hashes[first] >> 32; at++)
            {
                var twin = (int)hashes[at];
                if (_weights[twin] > 0 && AreEqual(_cliques[node], _cliques[twin]) && AreEqual(_linked[node], _linked[twin]))
                {
                    (_weights[node], _weights[twin]) = (_weights[node] + _weights[twin], 0);
                    (_nextMerged[_lastMerged[node]], _lastMerged[node]) = (twin, _lastMerged[twin]);
                }
            }
        }
    }

    /// <summary>Links keep their ascending order, and cliques the order in which they were formed.</summary>
    private static bool AreEqual(List<int> one, List<int> other) =>
        CollectionsMarshal.AsSpan(one).SequenceEqual(CollectionsMarshal.AsSpan(other));
}
