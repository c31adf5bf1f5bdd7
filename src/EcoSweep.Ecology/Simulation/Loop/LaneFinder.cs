using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>Finds a lane for the steps of a loop, as far as all its monitors can let those pass.</summary>
internal sealed class LaneFinder(Workspace workspace, Dynamics dynamics, AdaptiveStepper stepper)
{
    private readonly Corridor _corridor = new(workspace, dynamics.Capacity);

    /// <summary>For a loop that has no companions, by the kind of system.</summary>
    private readonly List<(object Kind, LaneStepper Stepper)> _own = [];

    public AdaptiveStepper Stepper => stepper;

    /// <returns>Null if the dynamics have no lanes.</returns>
    public static LaneFinder? For(Workspace workspace, Dynamics dynamics, Stepper stepper) =>
        dynamics.InLanes is not null && stepper is AdaptiveStepper adaptive ? new(workspace, dynamics, adaptive) : null;

    /// <returns>Null if the next step must be the stepper's own.</returns>
    public Lane? Enter(StepLoop loop, LanePool? companions)
    {
        if (!stepper.WantsLane())
        {
            return null;
        }

        _corridor.Open(dynamics.InLanes!, loop.NextStop);
        _corridor.MayCutSteps = loop.MayCutSteps;
        _corridor.LimitLength(loop.LongestStep);
        _corridor.LimitSteps(loop.Effort.StepsLeft);
        dynamics.Narrow(_corridor);
        foreach (var monitor in loop.Monitors)
        {
            monitor.Narrow(_corridor, stepper);
        }

        if (!_corridor.Admits(stepper.State, dynamics.Dimension))
        {
            return null;
        }

        var lane = companions?.Occupy(_corridor.Source) ?? OwnStepper(_corridor.Source).Occupy();
        stepper.Enter(lane, _corridor, loop.Cancellation);
        return lane;
    }

    private LaneStepper OwnStepper(ILaneSource source)
    {
        foreach (var (kind, known) in _own)
        {
            if (kind == source.Kind)
            {
                return known;
            }
        }

        _own.Add((source.Kind, new(workspace, source.NewSystem(workspace, laneCount: 1))));
        return _own[^1].Stepper;
    }
}
