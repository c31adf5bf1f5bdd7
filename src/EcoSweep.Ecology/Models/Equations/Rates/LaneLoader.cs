using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Rates;

/// <summary>Puts one run into a lane of <see cref="LaneRates"/>.</summary>
internal sealed class LaneLoader(SizedLanes sized, RateDynamics dynamics, ErrorUnits units) : ILaneSource
{
    public object Kind => sized;

    public double Tolerance => dynamics.Settings.Tolerance;

    public LaneSystem NewSystem(Workspace workspace, int laneCount) => new LaneRates(workspace, sized, laneCount);

    public int Load(LaneSystem system, int lane, int[] entryOf) => ((LaneRates)system).Load(lane, dynamics, units, entryOf);
}
