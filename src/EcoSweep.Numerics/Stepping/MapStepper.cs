using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>A system whose steps have their lengths in advance, and whose state counts as constant during each.</summary>
internal interface IMap
{
    int Dimension { get; }

    int Capacity { get; }

    /// <summary>When the step from a time ends, if the run is to stop at another.</summary>
    double EndOfStep(double time, double until);

    /// <returns>False if the next state is not finite.</returns>
    bool TryStep(Block state, double time, double end, Block next);

    /// <summary>Takes in that a lane has computed the step from a time for it.</summary>
    void TakeOver(double time);
}

/// <summary>Takes the steps of a map. It estimates no error, and so never takes one again.</summary>
internal sealed class MapStepper(Workspace workspace, IMap map) : Stepper(workspace, map.Capacity, isDiscrete: true)
{
    public override bool IsImplicit => false;

    public override void Restart(double time)
    {
        EndTime = time;
        Length = 0;
        Steps = 0;
    }

    public override void JumpTo(double time) => EndTime = time;

    /// <summary>Nothing changes within a step, so the rates stay 0.</summary>
    public override Block Begin() => StartRates;

    [MethodImpl(Hot)]
    public override bool Advance(double until, double longest = double.PositiveInfinity)
    {
        var (padded, end) = (Padded(map.Dimension), map.EndOfStep(EndTime, until));
        Start.CopyFrom(End, padded);
        if (!map.TryStep(Start, EndTime, end, End))
        {
            End.CopyFrom(Start, padded);
            return false;
        }

        EndAt(end);
        return true;
    }

    /// <summary>Takes one of the steps that a lane has computed, in their order.</summary>
    [MethodImpl(Inline)]
    public void TakeOver(MapLane lane, int step, int dimension)
    {
        map.TakeOver(EndTime);
        for (var unknown = 0; unknown < dimension; unknown++)
        {
            Start[unknown] = End[unknown];
        }

        EndAt(lane.Read(step, End, dimension));
    }

    public override void Cut(double fraction) => ArgumentOutOfRangeException.ThrowIfNotEqual(fraction, 1);

    /// <summary>In a straight line, so that a time which rounding has put beside a step's end gets that state.</summary>
    public override void Interpolate(double fraction, Block state)
    {
        for (var i = 0; i < Padded(map.Dimension); i += Width)
        {
            state.At(i) = fraction == 1 ? End.At(i) : Fma(End.At(i) - Start.At(i), All(fraction), Start.At(i));
        }
    }

    public override void InterpolateClosely(double fraction, Block state) => Interpolate(fraction, state);

    [MethodImpl(Inline)]
    private void EndAt(double time)
    {
        StartTime = EndTime;
        EndTime = time;
        Length = time - StartTime;
        Steps++;
    }
}
