using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Traits;

/// <summary>
/// The derivatives of <see cref="Fitness"/>. Column j of each matrix holds those by species j's density or mean.
/// </summary>
internal sealed class Sensitivity(Workspace workspace, Community community)
{
    private readonly int _kinds = 1 + community.Axes;
    private readonly Block _store = workspace.Block(
        checked((1 + community.Axes) * (1 + community.Axes) * Padded(community.Capacity) * community.Capacity));
    private int _count;

    public Columns GrowthByDensity => Of(0, 0);

    public Columns GrowthByMean => Of(0, 1);

    public Columns GradientByDensity => Of(1, 0);

    public Columns GradientByMean => Of(1, 1);

    /// <summary>Part 0 is r and part 1 + a is s on axis a; variable 0 is N and variable 1 + a is u on axis a.</summary>
    [MethodImpl(Inline)]
    public Columns Of(int part, int variable) =>
        new(_store.From(((part * _kinds) + variable) * Padded(_count) * _count), Padded(_count));

    public void Clear()
    {
        _count = community.Count;
        _store.First(_kinds * _kinds * Padded(_count) * _count).Clear();
    }

    /// <summary>Adds the effect of the own mean of the eight species from <paramref name="first"/>, on a one-axis term.</summary>
    /// <param name="first">The first of the species.</param>
    /// <param name="slope">The term's first derivative by that mean.</param>
    /// <param name="curvature">Its second.</param>
    [MethodImpl(Inline)]
    public void AddOwn(int first, Vec slope, Vec curvature)
    {
        AddDiagonal(GrowthByMean, first, slope);
        AddDiagonal(GradientByMean, first, curvature);
    }

    /// <summary>Adds the effects of one partner's density and mean on the eight species from <paramref name="first"/>.</summary>
    [MethodImpl(Inline)]
    public void AddPartner(
        int first,
        int partner,
        Vec growthByDensity,
        Vec gradientByDensity,
        Vec growthByMean,
        Vec gradientByMean)
    {
        GrowthByDensity[partner].At(first) += growthByDensity;
        GradientByDensity[partner].At(first) += gradientByDensity;
        GrowthByMean[partner].At(first) += growthByMean;
        GradientByMean[partner].At(first) += gradientByMean;
    }

    [MethodImpl(Hot)]
    public void AddDiagonal(Columns matrix, int first, Vec values)
    {
        for (var i = first; i < Math.Min(first + Width, _count); i++)
        {
            matrix[i][i] += values[i - first];
        }
    }
}
