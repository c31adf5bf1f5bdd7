using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>A statistic over time, for each member of its axes. The run writes its values, and measures read them.</summary>
/// <param name="Kind">Which.</param>
/// <param name="Arguments">What it is of.</param>
/// <param name="Axes">The indices that those depend on.</param>
/// <param name="Values">An input of the model's code.</param>
/// <param name="Depth">1, or one more than that of the deepest statistic in its arguments.</param>
internal sealed record Statistic(StatisticKind Kind, Node[] Arguments, LoopIndex[] Axes, Tensor Values, int Depth);

/// <summary>The statistics that a model's measures use, each once.</summary>
internal sealed class Statistics(Graph graph, ModelTensors tensors)
{
    private readonly OrderedDictionary<(StatisticKind, Sequence<Node>), Statistic> _all = [];

    public IReadOnlyList<Statistic> All => _all.Values;

    public Node Read(StatisticKind kind, Node[] arguments)
    {
        var parts = arguments.SelectMany(argument => argument.Parts()).ToList();
        LoopIndex[] axes = [.. arguments.SelectMany(argument => argument.Free).Distinct().OrderBy(index => index.Number)];
        if (parts.Exists(part => part is Node.Marked) || Array.Exists(axes, index => tensors.IsRule(index.Set)))
        {
            throw new CompilingException(
                "A statistic over time cannot use the new name of a derivative or an average. Put the statistic outside that.");
        }

        var plain = Array.ConvertAll(arguments, graph.WithoutNotes);
        if (!_all.TryGetValue((kind, new(plain)), out var statistic))
        {
            var read = parts.OfType<Node.Read>().Select(part => part.Tensor).ToHashSet();
            var depth = 1 + All.Where(inner => read.Contains(inner.Values)).Select(inner => inner.Depth).DefaultIfEmpty().Max();
            if (depth > ModelLimits.StatisticsDepth)
            {
                throw new CompilingException($"Statistics over time may nest at most {ModelLimits.StatisticsDepth} deep.");
            }

            var values = graph.NewTensor([.. axes.Select(axis => axis.Set)], Dependence.Statistic);
            _all[(kind, new(plain))] = statistic = new(kind, plain, axes, values, depth);
        }

        return graph.Read(statistic.Values, statistic.Axes);
    }
}
