using System.Runtime.CompilerServices;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>Measures how far a state has moved, in the units of which the tolerance is a share.</summary>
internal sealed class Movement(Workspace workspace, Dynamics dynamics)
{
    private readonly Block _allowed = workspace.Block(dynamics.Capacity);

    /// <summary>The largest change, apart from that of clocks and the fall of rare levels.</summary>
    /// <returns>With it, whether a clock runs, and whether a rare level falls that has not underflowed.</returns>
    [MethodImpl(Hot)]
    public (double Distance, bool DoesClockRun, bool IsAnySinking) Between(Block from, Block to)
    {
        dynamics.AllowedErrors(from, to, _allowed);
        var rarity = dynamics.Rarity;
        Vec largest = Vec.Zero, areSinking = Vec.Zero;
        var doesClockRun = false;
        foreach (var segment in dynamics.Unknowns.Segments)
        {
            var isClock = segment.Quantity.IsClock;
            doesClockRun |= isClock && segment.End > segment.First && to[segment.First] != from[segment.First];
            for (var at = segment.First; at < segment.End; at += Width)
            {
                var isOwn = Before(segment.End, at);
                var sinks = isOwn & Less(to.At(at), from.At(at)) & rarity.AreRare(at, to);
                var distance = ZeroWhere(sinks, isOwn & (Abs(to.At(at) - from.At(at)) / _allowed.At(at)));
                largest = isClock ? largest : AtLeast(largest, distance);
                areSinking |= segment.RampScale == 0 ? ZeroWhere(Less(to.At(at), All(Rarity.UnderflowLevel)), sinks) : sinks;
            }
        }

        _allowed.At(0) = largest;
        return (_allowed.LargestMagnitude(Width) * dynamics.Settings.Tolerance, doesClockRun, AnySet(areSinking));
    }
}
