using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Sparse;

/// <summary>
/// Changes a sparse matrix into one with the same eigenvalues, which rounding moves less. Where all flows one way, as down a
/// river, they can otherwise be moved by a good part of their size.
/// </summary>
internal sealed class Balancing
{
    private readonly SparseSolver _matrix;
    private readonly SparsePattern _pattern;
    private readonly Block _values;

    /// <summary>By node, the logarithm of its new unit.</summary>
    private readonly double[] _units;

    /// <param name="matrix">Is changed.</param>
    public Balancing(SparseSolver matrix)
    {
        (_matrix, _pattern, _values) = (matrix, matrix.Pattern, matrix.Values);
        var parts = FindParts();
        Change((row, column, value) => parts[row] == parts[column] ? value : 0);
        _units = FindEvenUnits();
        var (before, after) = (0.0, 0.0);
        Change((row, column, value) =>
        {
            (before, after) = (before + Math.Abs(value), after + Math.Abs(InUnits(row, column, value)));
            return value;
        });

        // Around a ring, a drift cannot be scaled away.
        Array.Clear(_units, 0, after < before ? 0 : _units.Length);
        Change(InUnits);
    }

    /// <summary>Takes a direction back to the matrix's own units, with the largest entry near 1.</summary>
    public double[] Restore(double[] direction)
    {
        double[] logarithms = [.. direction.Select((share, at) => Elementary.Log(Math.Abs(share)) + _units[_matrix.Nodes[at]])];
        var largest = logarithms.Max();
        return [.. direction.Zip(logarithms, (share, logarithm) => Math.Sign(share) * Elementary.Exp(logarithm - largest))];
    }

    private double InUnits(int row, int column, double value) =>
        value == 0 || _units[row] == _units[column] ? value : value * Elementary.Exp(_units[column] - _units[row]);

    private void Change(Func<int, int, double, double> newValue)
    {
        for (var column = 0; column < _pattern.NodeCount; column++)
        {
            for (var entry = _pattern.Starts[column]; entry < _pattern.Starts[column + 1]; entry++)
            {
                _values[entry] = newValue(_pattern.Rows[entry], column, _values[entry]);
            }
        }
    }

    /// <summary>
    /// Numbers the parts within which every node acts on every other, by Tarjan's search. The entries between those change no
    /// eigenvalue.
    /// </summary>
    private int[] FindParts()
    {
        var count = _pattern.NodeCount;
        int[] visits = new int[count], lowest = new int[count], parts = new int[count], nextEntries = [.. _pattern.Starts];
        Stack<int> path = [], open = [];
        var visited = 0;
        for (var root = 0; root < count; root++)
        {
            Visit(root);
            while (path.TryPeek(out var node))
            {
                var entry = nextEntries[node];
                if (entry == _pattern.Starts[node + 1])
                {
                    Close(path.Pop());
                }
                else if (_values[entry] == 0 || !Visit(_pattern.Rows[entry]))
                {
                    var isOpen = _values[entry] != 0 && parts[_pattern.Rows[entry]] == 0;
                    lowest[node] = isOpen ? Math.Min(lowest[node], lowest[_pattern.Rows[entry]]) : lowest[node];
                    nextEntries[node]++;
                }
            }
        }

        return parts;

        bool Visit(int node)
        {
            if (visits[node] > 0)
            {
                return false;
            }

            visits[node] = lowest[node] = ++visited;
            path.Push(node);
            open.Push(node);
            return true;
        }

        void Close(int node)
        {
            while (lowest[node] == visits[node] && parts[node] == 0)
            {
                parts[open.Pop()] = visits[node];
            }
        }
    }

    /// <summary>
    /// Those in which both directions of a link are equally strong, along a tree of the strongest links (Prim).
    /// </summary>
    private double[] FindEvenUnits()
    {
        var units = new double[_pattern.NodeCount];
        var isReached = new bool[_pattern.NodeCount];
        var links = new PriorityQueue<(int Node, double Unit), (double, int)>();
        for (var root = 0; root < units.Length; root++)
        {
            links.Enqueue((root, 0), default);
            while (links.TryDequeue(out var next, out _))
            {
                if (!isReached[next.Node])
                {
                    (isReached[next.Node], units[next.Node]) = (true, next.Unit);
                    AddLinks(next.Node);
                }
            }
        }

        return units;

        void AddLinks(int node)
        {
            for (var entry = _pattern.Starts[node]; entry < _pattern.Starts[node + 1]; entry++)
            {
                var other = _pattern.Rows[entry];
                var back = isReached[other] || _values[entry] == 0 ? -1 : _pattern.Find(node, other);
                if (back >= 0 && _values[back] != 0)
                {
                    var (there, here) = (Elementary.Log(Math.Abs(_values[entry])), Elementary.Log(Math.Abs(_values[back])));
                    links.Enqueue((other, units[node] + ((there - here) / 2)), (-there - here, entry));
                }
            }
        }
    }
}
