using EcoSweep.Numerics.Stepping;

namespace EcoSweep.Numerics.Tests.Stepping;

internal static class Steps
{
    public static bool TryStep(this Stepper stepper, double until)
    {
        stepper.Begin();
        return stepper.Advance(until);
    }
}
