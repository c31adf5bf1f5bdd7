using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Stepping;

/// <summary>Chooses step lengths from error estimates, with Gustafsson's prediction where the error is rising.</summary>
internal struct StepController
{
    private const double Safety = 0.9;
    private const double MostGrowth = 8;
    private const double MostShrinkage = 0.2;
    private const double Exponent = -1.0 / 5;

    private double _lastLength;
    private double _lastError;
    private bool _wasRejected;

    public double AfterAccepting(double length, double error)
    {
        error = Math.Max(error, 1e-10);
        var factor = Safety * Elementary.Power(error, Exponent);
        if (_lastLength > 0)
        {
            factor = Math.Min(factor, factor * (length / _lastLength) * Elementary.Power(error / _lastError, Exponent));
        }

        factor = Math.Clamp(factor, MostShrinkage, _wasRejected ? 1 : MostGrowth);
        (_lastLength, _lastError, _wasRejected) = (length, Math.Max(error, 1e-2), false);
        return length * factor;
    }

    public double AfterRejecting(double length, double error)
    {
        _wasRejected = true;
        return length
            * (double.IsFinite(error) ? Math.Max(Safety * Elementary.Power(error, Exponent), MostShrinkage) : MostShrinkage);
    }
}
