using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Numerics.Sampling;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>Draws each entry by itself.</summary>
internal sealed class SingleDrawing(ModelDraw draw, DrawTensors tensors) : Drawing(draw, tensors)
{
    private readonly DistributionKind _kind = draw.Single!.Kind;

    public override KernelCode CodeFor(int[] sizes)
    {
        var offsets = RowOffsets.OffsetsOf(Tensors.Target.Sets, sizes);
        return table => Run(table, offsets);
    }

    protected override string ComplaintAt(Machine machine, int offset) =>
        $"{Draw.Name}({string.Join(", ", Tensors.Arguments.Select(each => Value.Spell(machine[each][offset])))}) "
        + $"needs {Draw.Single!.Needs}";

    [MethodImpl(Hot)]
    private void Run(nint table, int[] offsets)
    {
        var (arguments, moment) = (Tensors.Arguments, MomentIn(table));
        var (target, keys) = (Machine.Find(table, Tensors.Target), Machine.Find(table, Tensors.Keys));
        var (first, last) = (Machine.Find(table, arguments[0]), Machine.Find(table, arguments[^1]));
        var hasBounds = arguments.Length > 2;
        var (second, third) = hasBounds ? (Machine.Find(table, arguments[1]), Machine.Find(table, arguments[2])) : (last, last);
        foreach (var at in offsets)
        {
            var stream = new DrawStream(unchecked(BitConverter.DoubleToUInt64Bits(keys[at]) + moment));
            target[at] = stream.Draw(_kind, first[at], second[at], third[at], last[at]);
        }
    }
}
