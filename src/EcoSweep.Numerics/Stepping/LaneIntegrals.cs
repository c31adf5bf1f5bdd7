using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>Of one number over some time: its integral, that of its magnitude, and its extremes.</summary>
internal readonly record struct Integral(double Total, double Size, double Least, double Most);

/// <summary>
/// Integrates a <see cref="LaneSystem"/>'s integrands with the weights of its steps. A step in which that is not accurate enough
/// is left out, and shown.
/// </summary>
internal sealed class LaneIntegrals(Workspace workspace, int count, int row)
{
    private readonly Block _totals = workspace.Block(count * row), _sizes = workspace.Block(count * row);
    private readonly Block _least = workspace.Block(count * row), _most = workspace.Block(count * row);
    private readonly Block _means = workspace.Block(count * row);
    private readonly Block _from = workspace.Block(row), _duration = workspace.Block(row);
    private readonly Block _isAdded = workspace.Block(row);

    /// <summary>A column for each stage.</summary>
    public Columns Stages { get; } = workspace.Matrix(count * row, DormandPrince.Stages);

    public double DurationIn(int lane) => _duration[lane];

    public bool HasLastStepOf(int lane) => LaneMemory.IsSet(_isAdded[lane]);

    public Integral Of(int integrand, int lane)
    {
        var at = (integrand * row) + lane;
        return new(_totals[at], _sizes[at], _least[at], _most[at]);
    }

    /// <summary>The first stage is unknown, so the first step is left out.</summary>
    public void Clear(int lane, double from)
    {
        (_from[lane], _duration[lane], _isAdded[lane]) = (from, 0, 0);
        for (var at = lane; at < count * row; at += row)
        {
            (_totals[at], _sizes[at]) = (0, 0);
            (_least[at], _most[at]) = (double.PositiveInfinity, double.NegativeInfinity);
            Stages[0][at] = double.NaN;
        }
    }

    /// <summary>Takes in the last try in each lane of one vector.</summary>
    /// <returns>A mask of the steps that are wanted, and are left out.</returns>
    [MethodImpl(Hot)]
    public Vec Add(LaneMemory memory, int at)
    {
        const int Last = DormandPrince.Stages - 1;
        var (stages, length, isTaken) = (Stages, memory.Length.At(at), memory.HasStepped.At(at));
        var isAdded = ZeroWhere(Less(memory.StartTime.At(at), _from.At(at)), isTaken);
        for (nint i = at; i < count * row && AnySet(isAdded); i += row)
        {
            // The error is weighed against the size that the number has now, or has had on average.
            var mean = _means.At(i) = DormandPrince.Mean(stages, i);
            var error = Abs(DormandPrince.Error(stages, i)) / memory.Tolerance.At(at);
            var isLarge = Less(Abs(mean), error) & ~Less(error * _duration.At(at), _sizes.At(i));
            isAdded = ZeroWhere(isLarge, isAdded & AreFinite(error));
        }

        for (nint i = at; i < count * row; i += row)
        {
            if (AnySet(isAdded))
            {
                AddEntry(i, isAdded, length);
            }

            stages[0].At(i) = Where(isTaken, stages[Last].At(i), stages[0].At(i));
        }

        _duration.At(at) += isAdded & length;
        _isAdded.At(at) = isAdded;
        return ZeroWhere(isAdded, isTaken & Less(_from.At(at), memory.Time.At(at)));
    }

    [MethodImpl(Inline)]
    private void AddEntry(nint i, Vec isAdded, Vec length)
    {
        Vec least = _least.At(i), most = _most.At(i);
        for (var stage = 0; stage < DormandPrince.Stages; stage++)
        {
            least = AtMost(least, Stages[stage].At(i));
            most = AtLeast(most, Stages[stage].At(i));
        }

        _least.At(i) = Where(isAdded, least, _least.At(i));
        _most.At(i) = Where(isAdded, most, _most.At(i));
        _totals.At(i) += isAdded & (length * _means.At(i));
        _sizes.At(i) += isAdded & (length * Abs(_means.At(i)));
    }
}
