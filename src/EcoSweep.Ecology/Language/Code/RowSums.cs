using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>
/// Adds up each row of a matrix in the order of its members, as a kernel would. That would need the matrix transposed first,
/// which takes longer than the sums.
/// </summary>
internal sealed class RowSums(Tensor matrix, Tensor sums) : Procedure
{
    public override IEnumerable<Tensor> Sources => [matrix];

    public override double WorkFor(int[] sizes) => RowOffsets.CountOf(matrix.Sets, sizes);

    public override KernelCode CodeFor(int[] sizes)
    {
        var (rows, length) = (sizes[matrix.Sets[0]], sizes[matrix.Sets[1]]);
        return table => Run(table, rows, length);
    }

    /// <summary>The same sums for a kernel to make.</summary>
    public Definition AsLoops(Graph graph)
    {
        LoopIndex[] indices = [new(matrix.Sets[0], 0), new(matrix.Sets[1], 1)];
        return new(Loops.Over(indices), graph.Read(matrix, indices)) { Reduced = (indices[1], Reduction.Sum) };
    }

    /// <summary>Three rows at a time, so that no addition waits for the last. Those beyond the end repeat the last row.</summary>
    [MethodImpl(Hot)]
    private void Run(nint table, int rows, int length)
    {
        var (source, target, stride) = (Machine.Find(table, matrix), Machine.Find(table, sums), Padded(length));
        for (var first = 0; first < rows; first += 3)
        {
            var (second, third) = (Math.Min(first + 1, rows - 1), Math.Min(first + 2, rows - 1));
            var (inFirst, inSecond, inThird) =
                (source.From(first * stride), source.From(second * stride), source.From(third * stride));
            var (ofFirst, ofSecond, ofThird) = (0.0, 0.0, 0.0);
            for (nint at = 0; at < length; at++)
            {
                ofFirst += inFirst[at];
                ofSecond += inSecond[at];
                ofThird += inThird[at];
            }

            (target[first], target[second], target[third]) = (ofFirst, ofSecond, ofThird);
        }
    }
}
