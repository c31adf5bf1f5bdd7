using EcoSweep.Ecology.Language.Algebra;

namespace EcoSweep.Ecology.Language.Code;

/// <summary>A nest of loops. The innermost takes a vector of members at a time, unless it is summed over.</summary>
internal readonly record struct Loops(Sequence<LoopIndex> Nest, bool EndsInVector)
{
    public LoopIndex[] Indices => Nest.Items;

    public LoopIndex? Vector => EndsInVector ? Indices[^1] : null;

    public static Loops Over(LoopIndex[] indices) => new(new(indices), indices.Length > 0);

    /// <summary>The same with each index numbered by its depth, so that equal nests are spelled equally.</summary>
    public Loops Standard => this with { Nest = new(Array.ConvertAll(Indices, Standardise)) };

    public LoopIndex Standardise(LoopIndex index) => index with { Number = Array.IndexOf(Indices, index) };
}

/// <summary>How a tensor is computed from others. Its indices are standard, and its body holds no reduction.</summary>
/// <param name="Loops">The loops around the body.</param>
/// <param name="Body">The value of an entry, or of one term.</param>
internal sealed record Definition(Loops Loops, Node Body)
{
    /// <summary>The loop that is reduced over, if any. The others give the tensor its axes.</summary>
    public (LoopIndex Index, Reduction Kind)? Reduced { get; init; }

    /// <summary>Factors of the body. Where one is 0, the body counts as 0 and is not computed.</summary>
    public Sequence<Node.Read> Guards { get; init; } = new([]);

    /// <summary>Whether the body only reads a tensor, in an order that vectors cannot follow.</summary>
    public bool IsCopy { get; init; }

    /// <summary>Of a copy, the axes whose members are computed. Its body reads the first member of each.</summary>
    public Sequence<ChosenAxis> Chosen { get; init; } = new([]);

    /// <summary>What fills the tensor in place of the body, if anything does.</summary>
    public Procedure? Procedure { get; init; }

    /// <summary>Whether it is compiled to vector loops, which it may share with others.</summary>
    public bool IsCompiled => !IsCopy && Procedure is null;

    public LoopIndex[] Axes => [.. Loops.Indices.Where(index => index != Reduced?.Index)];

    public IEnumerable<Tensor> Sources => Body.Parts().OfType<Node.Read>()
        .Concat(Guards.Items)
        .Concat(Chosen.Items.Select(axis => axis.Position))
        .Select(read => read.Tensor)
        .Concat(Procedure?.Sources ?? [])
        .Distinct();
}
