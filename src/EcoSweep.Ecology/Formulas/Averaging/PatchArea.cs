using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Formulas.Averaging;

/// <summary>An interval of means, and the variances from the least up to a number of doublings of it.</summary>
internal readonly record struct PatchArea(double Centre, double HalfWidth, double LeastVariance, double Doublings)
{
    /// <summary>The variance at a share of the way through the area, on a log scale.</summary>
    public double VarianceAt(double share) => LeastVariance * Elementary.Power(2, share * Doublings);

    public PatchArea HalfOfMeans(bool isUpper) =>
        this with { Centre = Centre + ((isUpper ? HalfWidth : -HalfWidth) / 2), HalfWidth = HalfWidth / 2 };

    public PatchArea HalfOfVariances(bool isUpper) =>
        this with { LeastVariance = isUpper ? VarianceAt(0.5) : LeastVariance, Doublings = Doublings / 2 };
}
