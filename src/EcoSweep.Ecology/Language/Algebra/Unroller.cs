using System.Collections.Immutable;
using EcoSweep.Ecology.Formulas;

namespace EcoSweep.Ecology.Language.Algebra;

internal static class Unroller
{
    /// <summary>Every way to give these indices a position each.</summary>
    public static IEnumerable<ImmutableDictionary<LoopIndex, int>> Assignments(LoopIndex[] indices, int[] sizes) =>
        indices.Aggregate<LoopIndex, IEnumerable<ImmutableDictionary<LoopIndex, int>>>(
            [[]],
            (partial, index) => partial.SelectMany(
                positions => Enumerable.Range(0, sizes[index.Set]).Select(position => positions.SetItem(index, position))));
}

/// <summary>Writes a node out for given members, with its reductions unrolled, in any arithmetic. It is slow.</summary>
/// <param name="arithmetic">What to write it in.</param>
/// <param name="sizes">The size of each set.</param>
/// <param name="read">Gives a tensor's entry at some positions.</param>
internal sealed class Unroller<T>(Arithmetic<T> arithmetic, int[] sizes, Func<Tensor, int[], T> read)
    where T : notnull
{
    private readonly Dictionary<(Node, Sequence<int>), T> _known = [];

    public T Of(Node node, ImmutableDictionary<LoopIndex, int> positions)
    {
        var key = (node, new Sequence<int>(Array.ConvertAll(node.Free, index => positions[index])));
        if (!_known.TryGetValue(key, out var value))
        {
            _known[key] = value = node switch
            {
                Node.Constant constant => arithmetic.Number(constant.Amount),
                Node.Read entry => Read(entry, positions),
                Node.Apply apply => arithmetic.Emit(apply.Operation, Operand(0), Operand(1), Operand(2)),
                Node.Reduce reduce => Reduce(reduce, positions),
                _ => Operand(0),
            };
        }

        return value;

        T Operand(int at) => at < node.Operands.Length ? Of(node.Operands[at], positions) : arithmetic.Number(0);
    }

    private T Read(Node.Read entry, ImmutableDictionary<LoopIndex, int> positions)
    {
        var sets = entry.Tensor.Sets;
        int[] at = [.. entry.Subscripts.Select((subscript, axis) => subscript.PositionAt(positions, sizes[sets[axis]]))];
        var isInside = at.Index().All(axis => axis.Item >= 0 && axis.Item < sizes[sets[axis.Index]]);
        return isInside ? read(entry.Tensor, at) : arithmetic.Number(double.NaN);
    }

    private T Reduce(Node.Reduce node, ImmutableDictionary<LoopIndex, int> positions)
    {
        var function = node.Reduction switch
        {
            Reduction.Sum => "+",
            Reduction.Product => "*",
            Reduction.Minimum => "min",
            _ => "max",
        };
        return Enumerable.Range(0, sizes[node.Index.Set])
            .Select(position => Of(node.Body, positions.SetItem(node.Index, position)))
            .Aggregate((total, term) => arithmetic.Call(function, total, term));
    }
}
