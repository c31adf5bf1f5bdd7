using System.Runtime.CompilerServices;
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
        var largest = 0.0;
        var (doesClockRun, isAnySinking) = (false, false);
        foreach (var segment in dynamics.Unknowns.Segments)
        {
            var isClock = segment.Quantity.IsClock;
            for (var i = segment.First; i < segment.End; i++)
            {
                var sinks = to[i] < from[i] && rarity.IsRare(i, to);
                largest = sinks || isClock ? largest : AtLeast(largest, Math.Abs(to[i] - from[i]) / _allowed[i]);
                doesClockRun |= isClock && to[i] != from[i];
                isAnySinking |= sinks && !rarity.HasUnderflowed(i, to);
            }
        }

        return (largest * dynamics.Settings.Tolerance, doesClockRun, isAnySinking);
    }
}
