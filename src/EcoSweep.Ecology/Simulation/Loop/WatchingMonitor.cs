using EcoSweep.Numerics.Stepping;

namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>A monitor that is shown the steps of a lane too, and so need not keep them within a corridor.</summary>
internal abstract class WatchingMonitor : RunMonitor
{
    /// <summary>Of the steps in a lane, it must see those that end at this time or later, and may be shown others.</summary>
    public virtual double NextNeededTime => double.NegativeInfinity;

    public override void Narrow(Corridor corridor, Stepper stepper)
    {
    }
}
