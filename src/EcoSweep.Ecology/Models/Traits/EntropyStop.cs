using EcoSweep.Ecology.Models.Traits.Terms;
using EcoSweep.Ecology.Simulation;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits;

/// <summary>
/// Baruah and John's rule: with H = -Σ N ln N, stop from t = 5000 on once |H(t) / H(t - 500) - 1| is below 1e-5.
/// </summary>
internal sealed class EntropyStop(Community community) : IStopRule
{
    public const double FirstTime = 5000;

    private const double Interval = 500;
    private double _lastEntropy = double.NaN;

    public double NextTime { get; private set; } = FirstTime - Interval;

    public string? Check(ReadOnlySpan<double> natural)
    {
        var entropy = 0.0;
        foreach (var density in natural[..community.Count])
        {
            entropy -= density > 1e-300 ? density * Elementary.Log(density) : 0;
        }

        var isSteady = Math.Abs((entropy / _lastEntropy) - 1) < 1e-5;
        (_lastEntropy, NextTime) = (entropy, NextTime + Interval);
        return isSteady ? "Stopped by the entropy rule." : null;
    }
}
