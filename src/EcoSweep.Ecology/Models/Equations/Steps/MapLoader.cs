using EcoSweep.Ecology.Models.Equations.Inputs;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Equations.Steps;

/// <summary>Puts one run into a lane of <see cref="LaneSteps"/>.</summary>
/// <param name="sized">Its code.</param>
/// <param name="dynamics">The run's.</param>
/// <param name="noise">Null for generations.</param>
internal sealed class MapLoader(SizedLanes sized, MapDynamics dynamics, WhiteNoise? noise) : IMapSource
{
    public object Kind => sized;

    public LaneMap NewMap(Workspace workspace) => new LaneSteps(workspace, sized, noise?.Count ?? 0);

    public int Plan(double time, double until, int most, Columns inputs)
    {
        if (noise is not null)
        {
            return noise.Plan(time, until, most, inputs);
        }

        var steps = (int)Math.Min(most, until - time);
        for (var step = 0; step <= steps; step++)
        {
            inputs[step][0] = time++;
        }

        return steps;
    }

    public void Load(LaneMap map, int lane, Block state, int[] entryOf) => ((LaneSteps)map).Load(lane, dynamics, state, entryOf);
}
