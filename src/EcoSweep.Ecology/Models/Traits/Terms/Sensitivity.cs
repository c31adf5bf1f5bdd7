using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.Terms;

/// <summary>
/// The derivatives of <see cref="Fitness"/>. Column j of each matrix holds those by species j's density or mean.
/// </summary>
internal sealed class Sensitivity(Workspace workspace, Community community)
{
    private readonly int _kinds = 1 + community.Axes;
    private readonly Block _store = workspace.Block(
        checked((1 + community.Axes) * (1 + community.Axes) * Padded(community.Capacity) * community.Capacity));
    private int _count;
    private int _stride;
    private int _matrixSize;

    public Columns GrowthByDensity => Of(0, 0);

    public Columns GrowthByMean => Of(0, 1);

    public Columns GradientByDensity => Of(1, 0);

    public Columns GradientByMean => Of(1, 1);

    /// <summary>Part 0 is r and part 1 + a is s on axis a; variable 0 is N and variable 1 + a is u on axis a.</summary>
    [MethodImpl(Inline)]
    public Columns Of(int part, int variable) => new(_store.From(((part * _kinds) + variable) * _matrixSize), _stride);

    public void Clear()
    {
        _count = community.Count;
        _stride = Padded(_count);
        _matrixSize = _stride * _count;
        _store.First(_kinds * _kinds * _matrixSize).Clear();
    }

    /// <summary>
    /// Adds the effect of the own mean of the vector of species from <paramref name="first"/>, on a one-axis term.
    /// </summary>
    /// <param name="first">The first of the species.</param>
    /// <param name="slope">The term's first derivative by that mean.</param>
    /// <param name="curvature">Its second.</param>
    [MethodImpl(Inline)]
    public void AddOwn(int first, Vec slope, Vec curvature)
    {
        AddDiagonal(GrowthByMean, first, slope);
        AddDiagonal(GradientByMean, first, curvature);
    }

    /// <summary>
    /// Adds the effects of one partner's density and mean on the vector of species from <paramref name="first"/>.
    /// </summary>
    [MethodImpl(Inline)]
    public void AddPartner(
        int first,
        int partner,
        Vec growthByDensity,
        Vec gradientByDensity,
        Vec growthByMean,
        Vec gradientByMean)
    {
        // The four matrices of a one-axis model lie one after another.
        var entries = GrowthByDensity[partner].From(first);
        nint size = _matrixSize;
        entries.At(0) += growthByDensity;
        entries.At(size) += growthByMean;
        entries.At(2 * size) += gradientByDensity;
        entries.At(3 * size) += gradientByMean;
    }

    [MethodImpl(Inline)]
    public void AddDiagonal(Columns matrix, int first, Vec values)
    {
        for (var i = first; i < Math.Min(first + Width, _count); i++)
        {
            matrix[i][i] += values[i - first];
        }
    }
}
