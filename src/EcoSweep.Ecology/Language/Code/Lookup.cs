using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>An axis of a copy's source whose member is read from another tensor.</summary>
internal sealed record ChosenAxis(int Axis, Node.Read Position, Choice Choice);

/// <summary>A computed subscript, and the position that it asks for, which is no member of its set.</summary>
internal sealed record Overreach(Choice Choice, double Position);

/// <summary>A copy with computed subscripts. It checks each, and gives NaN for one that is no member.</summary>
internal sealed class Lookup
{
    private readonly Tensor _source;
    private readonly ChosenAxis[] _chosen;
    private readonly (int Size, int Stride)[] _axes;

    /// <summary>Of the target, the source at the first member of each chosen axis, and then each position.</summary>
    private readonly RowOffsets _offsets;
    private readonly int _length;

    public Lookup(Tensor target, Definition definition, int[] sizes)
    {
        var read = (Node.Read)definition.Body;
        var sets = read.Tensor.Sets;
        Target = target;
        _source = read.Tensor;
        _chosen = definition.Chosen.Items;
        _axes = Array.ConvertAll(_chosen, each => (sizes[sets[each.Axis]], RowOffsets.StrideOf(sets, each.Axis, sizes)));
        var reads = _chosen.Select(each => each.Position).Prepend(read);
        var arrays = reads.Select(each => new Entries(each.Tensor.Sets, each.Subscripts));
        _offsets = new(definition.Axes, sizes, [Entries.Of(definition.Axes), .. arrays]);
        _length = (int)RowOffsets.LengthOf(target.Sets, sizes);
    }

    public Tensor Target { get; }

    /// <summary>
    /// The member that a position stands for, from 0; or -1. Rounding may have left it just beside a whole number.
    /// </summary>
    [MethodImpl(Inline)]
    public static int MemberAt(double position, int size)
    {
        var nearest = Math.Round(position);
        return nearest >= 1 && nearest <= size && Math.Abs(position - nearest) < 1e-9 ? (int)nearest - 1 : -1;
    }

    [MethodImpl(Hot)]
    public void Run(nint table)
    {
        var target = Machine.Find(table, Target);
        var source = Machine.Find(table, _source);
        var isChecked = Machine.IsChecked(table, Target);
        target.First(_length).Fill(double.NaN);
        for (var row = 0; row < _offsets.Rows[0].Length; row++)
        {
            for (var at = 0; at < _offsets.Length; at++)
            {
                var (offset, isInside) = (OffsetIn(1, row, at), true);
                for (var axis = 0; axis < _axes.Length; axis++)
                {
                    var member = MemberAt(PositionAt(table, axis, row, at), _axes[axis].Size);
                    isInside &= member >= 0;
                    offset += Math.Max(member, 0) * _axes[axis].Stride;
                }

                target[OffsetIn(0, row, at)] = isInside || !isChecked ? source[offset] : double.NaN;
            }
        }
    }

    /// <summary>The first among the subscripts that the model's text computes, as they were last computed.</summary>
    public Overreach? FindOverreach(nint table) => (
        from axis in Enumerable.Range(0, _axes.Length)
        where _chosen[axis].Choice.Text is not null
        from row in Enumerable.Range(0, _offsets.Rows[0].Length)
        from at in Enumerable.Range(0, _offsets.Length)
        let position = PositionAt(table, axis, row, at)
        where MemberAt(position, _axes[axis].Size) < 0
        select new Overreach(_chosen[axis].Choice, position)).FirstOrDefault();

    [MethodImpl(Inline)]
    private double PositionAt(nint table, int axis, int row, int at) =>
        Machine.Find(table, _chosen[axis].Position.Tensor)[OffsetIn(axis + 2, row, at)];

    [MethodImpl(Inline)]
    private int OffsetIn(int array, int row, int at) => _offsets.Rows[array][row] + (at * _offsets.Strides[array]);
}
