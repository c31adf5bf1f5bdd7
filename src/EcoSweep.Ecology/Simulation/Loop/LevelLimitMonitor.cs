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
        var limit = double.PositiveInfinity;
        for (var at = 0; at < unknowns.Segments.Length; at++)
        {
            var segment = unknowns.Segments[at];
            for (var i = segment.First; segment.HasLevels && i < segment.End; i++)
            {
                var floor = unknowns.IsMirrored(i) ? double.NegativeInfinity : dynamics.Floor.LevelOf(at);
                var room = rates[i] < 0
                    ? AtLeast(state[i] - floor, 0) + Overshoot(rarity.ScaleOf(i))
                    : rarity.RoomToRise(i, state);
                limit = unknowns.IsLevel(i) && room < limit * Math.Abs(rates[i]) ? room / Math.Abs(rates[i]) : limit;
            }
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
    private double Overshoot(double scale) =>
        _floorOverTolerance > scale ? Elementary.Exp(scale - _floorOverTolerance) : double.PositiveInfinity;
}
