using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Ecology.Models.Traits.Terms;

/// <summary>
/// Each species' growth rate r, and its selection gradient s: the derivative of r by its own mean, all else held still.
/// </summary>
internal sealed class Fitness(Workspace workspace, Community community)
{
    /// <summary>Column 0 is r; column 1 + a is s on axis a.</summary>
    public Columns Parts { get; } = workspace.Matrix(community.Capacity, 1 + community.Axes);

    public Block Growth => Parts[0];

    public Block Gradient
    {
        [MethodImpl(Inline)]
        get => Parts[1];
    }

    public void Clear() => Parts.Start.First(Parts.Stride * (1 + community.Axes)).Clear();
}
