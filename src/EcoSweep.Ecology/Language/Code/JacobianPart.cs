using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>Derivatives of one state's rates by one state's unknowns or, with a state of -1, by time.</summary>
internal sealed record JacobianPart(
    int RowState, Entries Rows, int ColumnState, Entries Columns, LoopIndex[] Loops, Tensor Values)
{
    /// <summary>Products are regrouped first, so that their constant parts are not differentiated with them.</summary>
    public static IEnumerable<JacobianPart> AllOf(List<StateForm> forms, Graph graph, Lowering lowering)
    {
        var regrouping = new Regrouping(graph);
        var differentiator = new Differentiator(graph, node => node switch
        {
            _ when (node.Dependence & (Dependence.State | Dependence.Time)) == 0 => [],
            Node.Read read when forms.Exists(form => form.Value == read.Tensor && !form.HasRate) => [],
            Node.Read read => [new(new(read.Tensor, new(read.Subscripts)), ChangePerUnknown(read))],
            _ => null,
        });
        foreach (var (row, form) in forms.Index())
        {
            foreach (var (target, value) in differentiator.Of(regrouping.Of(form.Rate)))
            {
                // The row's last index stays innermost, so that vectors run down the columns.
                var subscripts = target.Subscripts.Items;
                var columns = subscripts.Select(subscript => subscript.Index).OfType<LoopIndex>().Except(form.Indices);
                LoopIndex[] loops = [.. form.Indices.SkipLast(1), .. columns, .. form.Indices.TakeLast(1)];
                yield return new(
                    row,
                    Entries.Of(form.Indices),
                    forms.FindIndex(other => other.Value == target.Tensor),
                    new(target.Tensor!.Sets, subscripts),
                    loops,
                    lowering.Output(value, loops));
            }
        }

        Node ChangePerUnknown(Node.Read read) =>
            forms.Find(form => form.Value == read.Tensor)?.ChangePerUnknown(read) ?? graph.One;
    }
}
