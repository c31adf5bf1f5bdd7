using System.Numerics;
using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Numerics.Functions;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>The tensors of a draw.</summary>
/// <param name="Target">It fills this.</param>
/// <param name="Keys">The bits of each entry's key, which follow from its names.</param>
/// <param name="Arguments">With the sets of the keys, but for a covariance.</param>
/// <param name="Moment">The bits that say when it is drawn. They are added to each key.</param>
/// <param name="Generation">The time, if it is drawn afresh for each generation.</param>
internal sealed record DrawTensors(Tensor Target, Tensor Keys, Tensor[] Arguments, Tensor Moment, Tensor? Generation);

/// <summary>A draw whose arguments were out of range.</summary>
/// <param name="Draw">Which.</param>
/// <param name="Sets">Those of its name.</param>
/// <param name="Entry">Its place among their members.</param>
/// <param name="Complaint">What it was given and what it needs, to follow its name and a tilde.</param>
internal sealed record BadDraw(ModelDraw Draw, int[] Sets, int Entry, string Complaint);

/// <summary>Fills a tensor with draws, and with NaN where an argument is out of range.</summary>
internal abstract class Drawing(ModelDraw draw, DrawTensors tensors) : Procedure
{
    private const int WorkPerEntry = 50;

    public override IEnumerable<Tensor> Sources => Tensors.Arguments;

    protected ModelDraw Draw => draw;

    protected DrawTensors Tensors { get; } = tensors;

    public override double WorkFor(int[] sizes) => WorkPerEntry * RowOffsets.CountOf(Tensors.Keys.Sets, sizes);

    /// <summary>The first entry that it has left without a value, if there is one.</summary>
    public BadDraw? FindBad(Machine machine)
    {
        var offsets = RowOffsets.OffsetsOf(Tensors.Target.Sets, machine.Sizes);
        var entry = Array.FindIndex(offsets, offset => double.IsNaN(machine[Tensors.Target][offset]));
        return entry < 0 ? null : new(draw, Tensors.Target.Sets, entry, ComplaintAt(machine, offsets[entry]));
    }

    protected abstract string ComplaintAt(Machine machine, int offset);

    [MethodImpl(Inline)]
    protected ulong MomentIn(nint table)
    {
        var moment = BitConverter.DoubleToUInt64Bits(Machine.Find(table, Tensors.Moment)[0]);
        return Tensors.Generation is { } time
            ? SplitMix64.Mix(unchecked(moment + (ulong)(long)Machine.Find(table, time)[0]))
            : moment;
    }

    /// <summary>The same for the lanes from one on, where each has its own.</summary>
    [MethodImpl(Inline)]
    protected Vector<ulong> MomentsIn(nint table, int lane)
    {
        var moments = Machine.Find(table, Tensors.Moment).At(lane).As<double, ulong>();
        return Tensors.Generation is { } time
            ? SplitMix64.Mix(moments + Vector.ConvertToInt64(Machine.Find(table, time).At(lane)).As<long, ulong>())
            : moments;
    }
}
