using EcoSweep.Ecology.Simulation.Loop;
using EcoSweep.Ecology.Simulation.Populations;
using EcoSweep.Numerics.Stepping;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>
/// Baruah and John's rule: with H = -Σ N ln N, stop from t = 5000 on once |H(t) / H(t - 500) - 1| is below 1e-5.
/// </summary>
internal sealed class EntropyStop(TraitDynamics dynamics) : RunMonitor
{
    public const double FirstTime = 5000;

    private const double Interval = 500;
    private double _lastEntropy;
    private double _nextTime;

    public override void Begin(Stepper stepper)
    {
        _lastEntropy = double.NaN;
        _nextTime = FirstTime - Interval;
    }

    public override double NextStop(Stepper stepper) => _nextTime;

    public override Verdict AtStop(Stepper stepper)
    {
        if (stepper.Time < _nextTime)
        {
            return Verdict.GoOn;
        }

        var entropy = -dynamics.SpeciesIn(dynamics.Unknowns.ValuesOf(stepper.State))
            .Sum(species => species.Density > 1e-300 ? species.Density * Elementary.Log(species.Density) : 0);
        var isSteady = Math.Abs((entropy / _lastEntropy) - 1) < 1e-5;
        _lastEntropy = entropy;
        _nextTime += Interval;
        return isSteady ? Verdict.Stop(RunStatus.EndTime, "Stopped by the entropy rule.") : Verdict.GoOn;
    }
}
