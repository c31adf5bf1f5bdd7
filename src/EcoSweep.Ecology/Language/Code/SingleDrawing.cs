using System.Numerics;
using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Numerics.Sampling;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>Draws each entry by itself.</summary>
internal sealed class SingleDrawing(ModelDraw draw, DrawTensors tensors) : Drawing(draw, tensors)
{
    private readonly DistributionKind _kind = draw.Single!.Kind;

    /// <summary>Whether its last axis runs over lanes, each with a moment of its own.</summary>
    private bool IsInLanes { get; init; }

    /// <summary>The same draw for runs side by side, on the twins of its tensors.</summary>
    public SingleDrawing InLanes(Func<Tensor, Tensor> twinOf)
    {
        var (target, keys, arguments, moment, generation) = Tensors;
        var time = generation is null ? null : twinOf(generation);
        var twins = new DrawTensors(twinOf(target), twinOf(keys), [.. arguments.Select(twinOf)], twinOf(moment), time);
        return new(Draw, twins) { IsInLanes = true };
    }

    public override KernelCode CodeFor(int[] sizes)
    {
        var sets = Tensors.Target.Sets;
        var (length, rowLength) = ((int)RowOffsets.LengthOf(sets, sizes), sets is [.., var last] ? sizes[last] : 1);
        return table => Run(table, length, rowLength);
    }

    protected override string ComplaintAt(Machine machine, int offset) =>
        $"{Draw.Name}({string.Join(", ", Tensors.Arguments.Select(each => Value.Spell(machine[each][offset])))}) "
        + $"cannot be drawn (it needs {Draw.Single!.Needs})";

    [MethodImpl(Hot)]
    private void Run(nint table, int length, int rowLength)
    {
        var (arguments, moment) = (Tensors.Arguments, MomentIn(table));
        var (target, keys) = (Machine.Find(table, Tensors.Target), Machine.Find(table, Tensors.Keys));
        var (first, last) = (Machine.Find(table, arguments[0]), Machine.Find(table, arguments[^1]));
        var hasBounds = arguments.Length > 2;
        var (second, third) = hasBounds ? (Machine.Find(table, arguments[1]), Machine.Find(table, arguments[2])) : (last, last);
        for (var row = 0; row < length; row += Padded(rowLength))
        {
            for (var start = row; start < row + rowLength; start += Width)
            {
                var areEntries = Before(row + rowLength, start);
                var moments = IsInLanes ? MomentsIn(table, start - row) : Vector.Create(moment);
                var ownKeys = keys.At(start).As<double, ulong>() + moments;
                var drawn =
                    Distributions.DrawTogether(_kind, ownKeys, areEntries & first.At(start), areEntries & second.At(start));
                target.At(start) = areEntries & drawn;
                var end = AnySet(areEntries & Vector.IsNaN(drawn)) ? Math.Min(start + Width, row + rowLength) : start;
                for (var at = start; at < end; at++)
                {
                    var stream = new DrawStream(ownKeys[at - start]);
                    target[at] =
                        double.IsNaN(target[at]) ? stream.Draw(_kind, first[at], second[at], third[at], last[at]) : target[at];
                }
            }
        }
    }
}
