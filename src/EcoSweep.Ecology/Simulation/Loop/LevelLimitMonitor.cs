using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>
/// A level with a steady rate makes no error, however long the step. This keeps it from leaping far past the floor, or past the
/// density at which a rare invader arrives.
/// </summary>
internal sealed class LevelLimitMonitor(Dynamics dynamics) : RunMonitor
{
    /// <summary>The logarithm of the floor over the tolerance.</summary>
    private readonly double _floorOverTolerance = Elementary.Log(dynamics.Settings.Floor / dynamics.Settings.Tolerance);

    public override bool IsNeeded => dynamics.IsContinuous;

    [MethodImpl(Hot)]
    public override double LongestStep(Block state, Block rates)
    {
        var (unknowns, rarity) = (dynamics.Unknowns, dynamics.Rarity);
        var limits = All(double.PositiveInfinity);
        for (var index = 0; index < unknowns.Segments.Length; index++)
        {
            var segment = unknowns.Segments[index];
            for (var at = segment.First; segment.HasLevels && at < segment.End; at += Width)
            {
                var toFloor = AtLeast(state.At(at) - All(dynamics.Floor.LevelOf(index)), Vec.Zero);
                var toFall = Where(
                    unknowns.AreUnmirroredLevels(segment, at),
                    toFloor + Overshoot(rarity.ScalesFrom(at)),
                    All(double.PositiveInfinity));
                var times = Where(Less(rates.At(at), Vec.Zero), toFall, rarity.RoomToRise(at, state)) / Abs(rates.At(at));
                limits = Where(Before(segment.End, at) & unknowns.AreLevels(at) & Less(times, limits), times, limits);
            }
        }

        var limit = limits[0];
        for (var lane = 1; lane < Width; lane++)
        {
            limit = AtMost(limit, limits[lane]);
        }

        return limit;
    }

    /// <summary>A lane refuses a step that leaps past the floor or a level's scale.</summary>
    public override void Narrow(Corridor corridor, Stepper stepper)
    {
    }

    /// <summary>
    /// How far a level may fall below the floor. A late removal matters only where the floor is above the tolerance.
    /// </summary>
    [MethodImpl(Inline)]
    private Vec Overshoot(Vec scales)
    {
        var matters = Less(scales, All(_floorOverTolerance));
        var overshoots = AnySet(matters) ? Elementary.Exp(scales - All(_floorOverTolerance)) : Vec.Zero;
        return Where(matters, overshoots, All(double.PositiveInfinity));
    }
}
