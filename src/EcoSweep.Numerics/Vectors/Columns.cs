using System.Runtime.CompilerServices;

namespace EcoSweep.Numerics.Vectors;

/// <summary>A matrix stored by columns, each <paramref name="stride"/> long.</summary>
/// <remarks>
/// Inner loops count in <c>nint</c> or walk with <see cref="Next"/>, which spares them arithmetic on addresses.
/// </remarks>
internal readonly struct Columns(Block start, int stride)
{
    private readonly nint _stride = stride;

    public Block Start { get; init; } = start;

    public int Stride => (int)_stride;

    public Block this[nint column]
    {
        [MethodImpl(Inline)]
        get => Start.From(column * _stride);
    }

    /// <summary>The same place in the following column.</summary>
    [MethodImpl(Inline)]
    public Block Next(Block place) => place.From(_stride);

    /// <summary>The same place in the column before.</summary>
    [MethodImpl(Inline)]
    public Block Previous(Block place) => place.From(-_stride);

    /// <summary>The rows from <paramref name="row"/> on.</summary>
    [MethodImpl(Inline)]
    public Columns Below(nint row) => this with { Start = Start.From(row) };
}
