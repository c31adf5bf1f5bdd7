using EcoSweep.Numerics.Stepping;

namespace EcoSweep.Ecology.Simulation.Loop;

/// <summary>Removes a population at the end of the step in which it falls below the floor.</summary>
internal sealed class FloorMonitor(Dynamics dynamics) : RunMonitor
{
    private readonly bool[] _isLost = new bool[dynamics.Unknowns.Layout.SlotCount];

    public override bool IsNeeded => dynamics.Settings.Floor > 0;

    public override void Narrow(Corridor corridor, Stepper stepper) => dynamics.Floor.Narrow(corridor);

    public override Verdict AfterStep(Stepper stepper)
    {
        if (!dynamics.Floor.FindLosses(stepper.LastStep, fraction: 1, _isLost))
        {
            return Verdict.GoOn;
        }

        dynamics.Remove(stepper.State, _isLost);
        Array.Clear(_isLost);
        return Verdict.Changed;
    }
}
