using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>
/// Derivatives of one state's rates by one state's unknowns or, with a state of -1, by time. The numbers after the last state are
/// those of the sums in a <see cref="SparseJacobian"/>.
/// </summary>
internal sealed record JacobianPart(
    int RowState, Entries Rows, int ColumnState, Entries Columns, LoopIndex[] Loops, Tensor Values)
{
    /// <summary>The axes of its columns whose members are computed, each with their positions.</summary>
    public (int Axis, IndexedTensor Positions)[] Chosen { get; init; } = [];

    /// <summary>0 where the run's constants make the derivative 0; null if that is not known.</summary>
    public IndexedTensor? Mask { get; init; }

    /// <summary>Its positions, and then any mask.</summary>
    public IndexedTensor[] Constants => [.. Chosen.Select(axis => axis.Positions), .. Mask is null ? [] : new[] { Mask }];

    /// <summary>Products are regrouped first, so that their constant parts are not differentiated with them.</summary>
    public static IEnumerable<JacobianPart> AllOf(List<StateForm> forms, Graph graph, Lowering lowering)
    {
        var regrouping = new Regrouping(graph);
        var differentiator = new Differentiator(graph, node => OfEntry(node, forms, graph));
        List<Tensor> states = [.. forms.Select(form => form.Value)];
        return
            from form in forms.Index()
            from slope in differentiator.Of(regrouping.Of(form.Item.Rate))
            select Of(form.Index, form.Item.Indices, slope, states, lowering);
    }

    /// <summary>The slopes by the unknowns and by time, of a read or of what has none; otherwise null.</summary>
    public static Slope[]? OfEntry(Node node, List<StateForm> forms, Graph graph) => node switch
    {
        _ when (node.Dependence & (Dependence.State | Dependence.Time)) == 0 => [],
        Node.Read read => forms.Find(form => form.Value == read.Tensor) switch
        {
            { HasRate: false } => [],
            var form => [new(new(read.Tensor, new(read.Subscripts)), form?.ChangePerUnknown(read) ?? graph.One)],
        },
        _ => null,
    };

    /// <summary>The row's last index stays innermost, so that vectors run down the columns.</summary>
    public static JacobianPart Of(int row, LoopIndex[] indices, Slope slope, List<Tensor> states, Lowering lowering)
    {
        var target = slope.Target;
        LoopIndex[] loops = [.. indices.SkipLast(1), .. target.Indices.Except(indices), .. indices.TakeLast(1)];
        var columns = new Entries(target.Tensor!.Sets, target.Subscripts.Items);
        return new(row, Entries.Of(indices), states.IndexOf(target.Tensor), columns, loops, lowering.Output(slope.Value, loops))
        {
            Chosen = [.. target.Chosen.Items.Select(each => (each.Axis, ConstantOf(each.Position, loops, lowering)))],
        };
    }

    /// <summary>It has only those of some loops that it depends on.</summary>
    public static IndexedTensor ConstantOf(Node node, LoopIndex[] loops, Lowering lowering)
    {
        LoopIndex[] axes = [.. loops.Intersect(node.Free)];
        return new(lowering.Argument(new(node, axes)), axes);
    }

    /// <summary>Where its values, its rows, its columns and then its constants lie.</summary>
    public RowOffsets OffsetsFor(int[] sizes) =>
        new(Loops, sizes, [Entries.Of(Loops), Rows, Columns, .. Constants.Select(each => Entries.Of(each.Axes))]);
}
