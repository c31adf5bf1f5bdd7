using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace EcoSweep.Numerics.Vectors;

/// <summary>Many sums like <see cref="RunningSum"/>, kept in memory so that one vector can add to each of them in turn.</summary>
internal readonly struct RunningSums(Block partials)
{
    public RunningSums(Workspace workspace, int capacity)
        : this(workspace.Block(capacity * Group))
    {
    }

    public void Clear(int count) => partials.First(count * Group).Clear();

    /// <summary>The same sums, for adding the vector of terms that starts at this position.</summary>
    [MethodImpl(Inline)]
    public RunningSums ForTerms(int first) => new(partials.From(first & (Group - 1)));

    [MethodImpl(Inline)]
    public RunningSums Skip(int sums) => new(partials.From(sums * Group));

    [MethodImpl(Inline)]
    public void AddProduct(int sum, Vec a, Vec b) => partials.At(sum * Group) = Fma(a, b, partials.At(sum * Group));

    [MethodImpl(Inline)]
    public double Total(int sum) => Vector128.Sum(Two(sum, 0) + Two(sum, 4) + (Two(sum, 2) + Two(sum, 6)));

    [MethodImpl(Inline)]
    private Vector128<double> Two(int sum, int first) => Vector128.LoadUnsafe(ref partials[(sum * Group) + first]);
}
