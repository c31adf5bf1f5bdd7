using EcoSweep.Numerics.Stepping;

namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>Finds a lane for the next steps of a map, unless the last lanes were of little use. It changes no result.</summary>
internal sealed class MapLaneFinder(Dynamics dynamics, MapStepper stepper)
{
    /// <summary>Fewer do not repay the wait for a lane.</summary>
    private const int LeastSteps = 32;

    private const int LongestPause = 4096;

    /// <summary>In its own steps: how long it pauses after a lane of little use, and what is left of that.</summary>
    private int _pause = LeastSteps, _pauseLeft = LeastSteps;

    public MapStepper Stepper => stepper;

    /// <returns>Null if the next step is to be the stepper's own.</returns>
    public MapLane? Enter(double until, LanePool companions)
    {
        _pauseLeft = Math.Max(_pauseLeft - 1, 0);
        if (_pauseLeft > 0 || until - stepper.Time < LeastSteps * stepper.Length)
        {
            return null;
        }

        var lane = dynamics.MapInLanes is { } source ? companions.Occupy(source, stepper.State, stepper.Time, until) : null;
        _pauseLeft = lane is null ? LongestPause : 0;
        return lane;
    }

    /// <summary>Leaves a lane of whose steps so many have been used.</summary>
    public void Leave(MapLane lane, int used)
    {
        lane.Leave();
        (_pauseLeft, _pause) = used < LeastSteps ? (_pause, Math.Min(2 * _pause, LongestPause)) : (0, LeastSteps);
    }
}
