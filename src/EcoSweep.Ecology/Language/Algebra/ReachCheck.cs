using System.Collections.Immutable;
using EcoSweep.Ecology.Formulas;
using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>Finds a subscript that reaches outside its set, where no condition on the indices prevents that.</summary>
internal sealed class ReachCheck(ModelTensors tensors, int[] sizes)
{
    private const int MostVisits = 1_000_000;

    private readonly Dictionary<(Node, Sequence<int>), double> _values = [];
    private readonly HashSet<(Node, Sequence<int>)> _visited = [];
    private readonly OrderedDictionary<Reach, int> _found = [];

    /// <summary>The members that are tried, by their distance from either end of their set.</summary>
    private int[] _distances = [];

    /// <summary>Each with the position, from 1, that it asks for.</summary>
    public IEnumerable<(Reach Reach, int Position)> Overreaches(IEnumerable<Node> roots)
    {
        foreach (var root in roots)
        {
            _distances = DistancesIn(root);
            VisitForAll(root, root.Free, []);
        }

        return _found.Select(entry => (entry.Key, entry.Value));
    }

    /// <summary>Between the ends of a set and the numbers that subscripts and conditions name, all members fare alike.</summary>
    private static int[] DistancesIn(Node root)
    {
        var parts = root.Parts().ToList();
        var conditions = parts.Where(part => part is Node.Apply { Operation: Operation.Select, HasNotes: true });
        var compared = conditions.SelectMany(choice => choice.Operands[0].Parts()).OfType<Node.Constant>();
        var named = compared.Select(constant => Math.Abs(constant.Amount))
            .Concat(parts.OfType<Node.Checked>().Select(use => (double)Math.Abs(use.Subscript.Offset)))
            .Where(amount => amount <= ModelLimits.Members)
            .SelectMany(amount => Enumerable.Range((int)amount - 2, 4));
        return [.. Enumerable.Range(0, 3).Union(named).Where(distance => distance >= 0).Order()];
    }

    private void VisitForAll(Node node, LoopIndex[] indices, ImmutableDictionary<LoopIndex, int> positions)
    {
        if (indices is not [var index, .. var others])
        {
            Visit(node, positions);
            return;
        }

        var size = tensors.IsRule(index.Set) ? 1 : sizes[index.Set];
        var edges = _distances.Where(distance => distance < size).SelectMany(step => new[] { step, size - 1 - step });
        foreach (var position in edges.Distinct().TakeWhile(_ => node.HasNotes && _visited.Count < MostVisits))
        {
            VisitForAll(node, others, positions.SetItem(index, position));
        }
    }

    private void Visit(Node node, ImmutableDictionary<LoopIndex, int> positions)
    {
        if (!node.HasNotes || !_visited.Add(Key(node, positions)))
        {
            return;
        }

        if (node is Node.Checked { Reach: var reach } use)
        {
            var position = use.Subscript.PositionAt(positions, sizes[reach.Set]);
            if (position < 0 || position >= sizes[reach.Set])
            {
                _found.TryAdd(reach, position + 1);
                return;
            }
        }

        foreach (var operand in UsedOperands(node, positions))
        {
            VisitForAll(operand, [.. operand.Free.Except(node.Free)], positions);
        }
    }

    private Node[] UsedOperands(Node node, ImmutableDictionary<LoopIndex, int> positions) =>
        node is not Node.Apply { Operation: Operation.Select, Operands: [var condition, var then, var otherwise] }
            ? node.Operands
            : ValueOf(condition, positions) switch
            {
                double.NaN => node.Operands,
                0 => [condition, otherwise],
                _ => [condition, then],
            };

    /// <summary>NaN unless the indices and the sizes of sets decide it.</summary>
    private double ValueOf(Node node, ImmutableDictionary<LoopIndex, int> positions)
    {
        var key = Key(node, positions);
        if (!_values.TryGetValue(key, out var value))
        {
            _values[key] = value = node switch
            {
                Node.Constant constant => constant.Amount,
                Node.Read read when tensors.Positions.Contains(read.Tensor) =>
                    read.Subscripts[0].PositionAt(positions, sizes[read.Tensor.Sets[0]]) + 1,
                Node.Read read when tensors.Counts.ToList().IndexOf(read.Tensor) is >= 0 and var set => sizes[set],
                Node.Apply apply => Apply(apply.Operation, [.. node.Operands.Select(each => ValueOf(each, positions)), 0, 0]),
                _ => double.NaN,
            };
        }

        return value;
    }

    /// <summary>An unknown condition does not matter between equal values, as in N[k] &gt; 0 and k &gt; 1.</summary>
    private static double Apply(Operation operation, double[] operands) =>
        operation == Operation.Select && operands[1] == operands[2]
            ? operands[1]
            : operation.Apply(operands[0], operands[1], operands[2]);

    private static (Node, Sequence<int>) Key(Node node, ImmutableDictionary<LoopIndex, int> positions) =>
        (node, new(Array.ConvertAll(node.Free, index => positions[index])));
}
