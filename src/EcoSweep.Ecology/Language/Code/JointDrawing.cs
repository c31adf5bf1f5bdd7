using System.Buffers;
using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Language.Algebra;
using EcoSweep.Ecology.Language.Checking;
using EcoSweep.Ecology.Language.Syntax;
using EcoSweep.Numerics.Sampling;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>Draws entries together: one group for each member of the indices that its brackets do not name.</summary>
internal sealed class JointDrawing(ModelDraw draw, DrawTensors tensors) : Drawing(draw, tensors)
{
    public override double WorkFor(int[] sizes) =>
        base.WorkFor(sizes) + RowOffsets.CountOf(Tensors.Arguments[^1].Sets, sizes);

    public override KernelCode CodeFor(int[] sizes)
    {
        var keys = new IndexedTensor(Tensors.Keys, [.. Tensors.Keys.Sets.Select((set, axis) => new LoopIndex(set, axis))]);
        var indices = Draw.Arguments[0].Indices;
        var isJoint = keys.Axes.ToLookup(axis => Draw.JointIndices.Any(each => each.Name == indices[axis.Number].Name));
        var groups = new Groups(
            keys.OffsetsAlong(isJoint[false], sizes),
            keys.OffsetsAlong(isJoint[true], sizes),
            RowOffsets.OffsetsOf(Tensors.Target.Sets, sizes));
        return table => Run(table, groups);
    }

    protected override string ComplaintAt(Machine machine, int offset) =>
        $"{Draw.Name} cannot be drawn (it needs {NeedsAt(machine, offset)})";

    private string NeedsAt(Machine machine, int offset) => Draw.Joint switch
    {
        JointDraw.Multinormal => "finite means, and a covariance matrix that is symmetric and has no eigenvalue below 0",
        JointDraw.Pick => "weights of 0 or above, and not all of them 0",
        var joint => $"weights of 0 or above, and a whole count, here {Value.Spell(machine[Tensors.Arguments[0]][offset])}, "
            + (joint == JointDraw.Sample ? "of no more members than have a weight" : "that is 0 where they all are"),
    };

    [MethodImpl(Hot)]
    private void Run(nint table, Groups groups)
    {
        var (size, moment) = (groups.Members.Length, MomentIn(table));
        var (numbers, keys) = (ArrayPool<double>.Shared.Rent(2 * size), ArrayPool<ulong>.Shared.Rent(size));
        var (target, allKeys) = (Machine.Find(table, Tensors.Target), Machine.Find(table, Tensors.Keys));
        var (first, last) = (Machine.Find(table, Tensors.Arguments[0]), Machine.Find(table, Tensors.Arguments[^1]));
        var (kind, members) = (Draw.Joint, groups.Members);
        var perMember = kind == JointDraw.Multinormal ? first : last;
        var given = numbers.AsSpan(0, size);
        var drawn = numbers.AsSpan(size, size);
        for (var group = 0; group < groups.Starts.Length; group++)
        {
            var start = groups.Starts[group];
            var hasNothingToShare = kind == JointDraw.Multinomial && first[start] == 0;
            for (var member = 0; !hasNothingToShare && member < size; member++)
            {
                var at = start + members[member];
                keys[member] = unchecked(BitConverter.DoubleToUInt64Bits(allKeys[at]) + moment);
                given[member] = perMember[at];
            }

            if (kind == JointDraw.Pick)
            {
                target[groups.InTarget[group]] = JointDraws.Pick(given, keys, drawn);
                continue;
            }

            var isDrawn = kind switch
            {
                JointDraw.Multinormal =>
                    TryCorrelate(given, new(last.From(group * size * Padded(size)), Padded(size)), keys, drawn),
                JointDraw.Multinomial => JointDraws.TryMultinomial(first[start], given, keys, drawn),
                _ => JointDraws.TrySample(first[start], given, keys, drawn),
            };
            for (var member = 0; member < size; member++)
            {
                target[start + members[member]] = isDrawn ? drawn[member] : double.NaN;
            }
        }

        ArrayPool<double>.Shared.Return(numbers);
        ArrayPool<ulong>.Shared.Return(keys);
    }

    private static bool TryCorrelate(ReadOnlySpan<double> means, Columns factor, ReadOnlySpan<ulong> keys, Span<double> drawn)
    {
        drawn.Clear();
        for (var column = 0; column < means.Length; column++)
        {
            var stream = new DrawStream(keys[column]);
            var normal = stream.Normal();
            for (var row = 0; row < means.Length; row++)
            {
                drawn[row] += factor[row][column] * normal;
            }
        }

        var areFinite = true;
        for (var row = 0; row < means.Length; row++)
        {
            areFinite &= double.IsFinite(drawn[row] += means[row]);
        }

        return areFinite;
    }

    /// <param name="Starts">Where each group starts among the keys.</param>
    /// <param name="Members">Where its members lie from there.</param>
    /// <param name="InTarget">Where the entries of the target lie.</param>
    private sealed record Groups(int[] Starts, int[] Members, int[] InTarget);
}

/// <summary>Factors the covariance matrices in a tensor's last two axes. One that has no factor gives NaN.</summary>
internal sealed class CovarianceFactoring(Tensor covariance, Tensor factor) : Procedure
{
    public override IEnumerable<Tensor> Sources => [covariance];

    public override double WorkFor(int[] sizes) => RowOffsets.CountOf(factor.Sets, sizes) * (20 + (sizes[factor.Sets[^1]] / 4));

    public override KernelCode CodeFor(int[] sizes)
    {
        var (size, length) = (sizes[factor.Sets[^1]], (int)RowOffsets.LengthOf(factor.Sets, sizes));
        return table =>
        {
            for (var start = 0; start < length; start += size * Padded(size))
            {
                var target = new Columns(Machine.Find(table, factor).From(start), Padded(size));
                if (!CovarianceFactor.TryFind(new(Machine.Find(table, covariance).From(start), Padded(size)), size, target))
                {
                    target.Start[0] = double.NaN;
                }
            }
        };
    }
}
