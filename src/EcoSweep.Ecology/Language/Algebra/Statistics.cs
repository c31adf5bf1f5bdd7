using EcoSweep.Ecology.Language.Syntax;

namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>A statistic over time, for each member of its axes. The run writes its values, and measures read them.</summary>
/// <param name="Kind">Which.</param>
/// <param name="Arguments">What it is of.</param>
/// <param name="Axes">The indices that those depend on.</param>
/// <param name="Values">An input of the model's code.</param>
/// <param name="Depth">1, or one more than that of the deepest statistic in its arguments.</param>
internal sealed record Statistic(StatisticKind Kind, Node[] Arguments, LoopIndex[] Axes, Tensor Values, int Depth)
{
    public bool UsesTime => Array.Exists(Arguments, argument => argument.Dependence.HasFlag(Dependence.Time));
}

/// <summary>The statistics that a model's measures use, each once.</summary>
internal sealed class Statistics(Graph graph, ModelTensors tensors)
{
    private readonly OrderedDictionary<(StatisticKind, Sequence<Node>), Statistic> _all = [];

    public IReadOnlyList<Statistic> All => _all.Values;

    public Node Read(StatisticKind kind, Node[] arguments)
    {
        tensors.RequireDeclaredIndices(arguments, "A statistic over time");
        if (kind == StatisticKind.Autocorrelation && (arguments[1].Dependence & (Dependence.State | Dependence.Time)) != 0)
        {
            throw new CompilingException("The lag of time_autocorrelation stays constant, so it cannot use a state or t.");
        }

        var plain = Array.ConvertAll(arguments, graph.WithoutNotes);
        if (!_all.TryGetValue((kind, new(plain)), out var statistic))
        {
            LoopIndex[] axes = [.. plain.SelectMany(argument => argument.Free).Distinct().OrderBy(index => index.Number)];
            var depth = 1 + UsedBy(plain).Select(inner => inner.Depth).DefaultIfEmpty().Max();
            if (depth > ModelLimits.StatisticsDepth)
            {
                throw new CompilingException($"Statistics over time may nest at most {ModelLimits.StatisticsDepth} deep.");
            }

            var values = graph.NewTensor([.. axes.Select(axis => axis.Set)], Dependence.Statistic);
            _all[(kind, new(plain))] = statistic = new(kind, plain, axes, values, depth);
        }

        return graph.Read(statistic.Values, statistic.Axes);
    }

    /// <summary>
    /// For the read of a whole statistic, that of the same statistic with its arguments rewritten; otherwise null.
    /// </summary>
    public Node? WithArguments(Node.Read read, Func<Node, Node> rewrite) =>
        All.FirstOrDefault(each => each.Values == read.Tensor && read == graph.Read(each.Values, each.Axes)) is { } statistic
            ? Read(statistic.Kind, [.. statistic.Arguments.Select(rewrite)])
            : null;

    /// <summary>Those in some formulas, and those within them. Each follows the ones that it uses.</summary>
    public List<Statistic> UsedBy(IEnumerable<Node> formulas)
    {
        var read = Node.TensorsIn(formulas).ToHashSet();
        foreach (var statistic in All.Reverse().Where(each => read.Contains(each.Values)))
        {
            read.UnionWith(Node.TensorsIn(statistic.Arguments));
        }

        return [.. All.Where(each => read.Contains(each.Values))];
    }
}
