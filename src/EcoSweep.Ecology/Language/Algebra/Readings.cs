using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>A formula that is taken at the end of each member of a stage.</summary>
/// <param name="Stage">Which.</param>
/// <param name="Formula">For the member that is running.</param>
/// <param name="Axes">The indices that it depends on.</param>
/// <param name="Values">An input of the model's code. It has the stage's sets, and then those of the axes.</param>
internal sealed record Reading(Statement Stage, Node Formula, LoopIndex[] Axes, Tensor Values);

/// <summary>What a model reads of its stages, each once.</summary>
internal sealed class Readings(Graph graph, ModelTensors tensors, Statistics statistics)
{
    private readonly OrderedDictionary<(Statement, Node), Reading> _all = [];
    private readonly Choices _choices = new(graph, tensors);

    public IReadOnlyList<Reading> All => _all.Values;

    public Node Read(Statement stage, Subscript[] subscripts, Node formula)
    {
        tensors.RequireDeclaredIndices([formula], "A stage");
        var plain = graph.WithoutNotes(formula);

        // In without[i](r[i]), each member is asked for its own entry alone.
        foreach (var (axis, subscript) in subscripts.Index().Where(each => each.Item.IsPlain))
        {
            var member = graph.Read(tensors.StageMembers[axis]);
            plain = _choices.Fix(plain, subscript.Index!.Value, member, rule: statistics.WithArguments);
        }

        if (!_all.TryGetValue((stage, plain), out var reading))
        {
            LoopIndex[] axes = [.. plain.Free.OrderBy(index => index.Number)];
            var values = graph.NewTensor([.. tensors.SetsOf(stage), .. axes.Select(axis => axis.Set)], Dependence.Stage);
            _all[(stage, plain)] = reading = new(stage, plain, axes, values);
        }

        return graph.Read(reading.Values, [.. subscripts, .. reading.Axes.Select(axis => new Subscript(axis))]);
    }
}
