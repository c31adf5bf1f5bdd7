using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>Fills a tensor with another's entries: transposed, shifted or picked out. Those outside their set are NaN.</summary>
internal sealed class Copy
{
    private readonly Tensor _target;
    private readonly Tensor _source;
    private readonly RowOffsets _offsets;
    private readonly int _undefinedLength;

    public Copy(Tensor target, Definition definition, int[] sizes)
    {
        var read = (Node.Read)definition.Body;
        _target = target;
        _source = read.Tensor;
        _offsets = new(definition.Axes, sizes, Entries.Of(definition.Axes), new(read.Tensor.Sets, read.Subscripts));
        _undefinedLength = read.Subscripts.All(subscript => subscript.IsPlain) ? 0 : (int)RowOffsets.LengthOf(target.Sets, sizes);
    }

    [MethodImpl(Hot)]
    public void Run(nint table)
    {
        var target = Machine.Find(table, _target);
        var source = Machine.Find(table, _source);
        for (var at = 0; at < _undefinedLength; at += Width)
        {
            target.At(at) = All(double.NaN);
        }

        var (targetRows, sourceRows) = (_offsets.Rows[0], _offsets.Rows[1]);
        var (length, stride) = (_offsets.Length, _offsets.Strides[1]);
        for (var row = 0; row < targetRows.Length; row++)
        {
            var (to, from) = (target.From(targetRows[row]), source.From(sourceRows[row]));
            nint at = 0;
            for (; stride == 1 && at + Width <= length; at += Width)
            {
                to.At(at) = from.At(at);
            }

            for (; at < length; at++)
            {
                to[at] = from[at * stride];
            }
        }
    }
}
