using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>Gives each entry of a tensor its own offset in that tensor.</summary>
internal sealed class Numbering(Tensor target) : Procedure
{
    public override IEnumerable<Tensor> Sources => [];

    public override double WorkFor(int[] sizes) => RowOffsets.LengthOf(target.Sets, sizes);

    public override KernelCode CodeFor(int[] sizes)
    {
        var length = (int)RowOffsets.LengthOf(target.Sets, sizes);
        return table =>
        {
            var offsets = Machine.Find(table, target);
            for (var at = 0; at < length; at++)
            {
                offsets[at] = at;
            }
        };
    }
}

/// <summary>
/// Fills a tensor with the entries of another that lie at some offsets, and with NaN where an offset is NaN. The offsets are a
/// <see cref="Lookup"/> in the <see cref="Numbering"/> of the source's shape, so each has been checked.
/// </summary>
internal sealed class Gathering(Tensor source, Tensor offsets, Tensor target) : Procedure
{
    public override IEnumerable<Tensor> Sources => [source, offsets];

    public override double WorkFor(int[] sizes) => RowOffsets.LengthOf(target.Sets, sizes);

    public override KernelCode CodeFor(int[] sizes)
    {
        var length = (int)RowOffsets.LengthOf(target.Sets, sizes);
        return table => Run(table, length);
    }

    [MethodImpl(Hot)]
    private void Run(nint table, int length)
    {
        var (from, places, to) = (Machine.Find(table, source), Machine.Find(table, offsets), Machine.Find(table, target));
        for (nint at = 0; at < length; at++)
        {
            to[at] = places[at] >= 0 ? from[double.ConvertToIntegerNative<nint>(places[at])] : double.NaN;
        }
    }
}
