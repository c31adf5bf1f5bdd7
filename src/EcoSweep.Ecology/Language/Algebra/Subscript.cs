namespace EcoSweep.Ecology.Language.Algebra;

/// <summary>A variable that ranges over a set. The number tells apart those that are in use together.</summary>
internal readonly record struct LoopIndex(int Set, int Number)
{
    /// <summary>
    /// No reduction has such numbers. They are for the columns of a system or a derivative, and for chosen axes.
    /// </summary>
    public const int FirstOfSystem = 1 << 19, FirstOfDerivative = 1 << 20, FirstChosen = 1 << 21;
}

/// <summary>A position in a set, from 0: an offset from an index, from the last member, or else from the first.</summary>
internal readonly record struct Subscript(LoopIndex? Index, int Offset = 0, bool IsFromLast = false)
{
    /// <summary>Whether it is an index alone, and so always within its set.</summary>
    public bool IsPlain => Index is not null && Offset == 0;

    /// <summary>The position while its index, if it has one, is at 0.</summary>
    public int FirstPosition(int size) => IsFromLast ? size - 1 + Offset : Offset;

    public int PositionAt(IReadOnlyDictionary<LoopIndex, int> positions, int size) =>
        FirstPosition(size) + (Index is { } index ? positions[index] : 0);
}

/// <summary>An array that equals another with the same items, for use in keys.</summary>
internal readonly record struct Sequence<T>(T[] Items)
{
    public bool Equals(Sequence<T> other) => Items.SequenceEqual(other.Items);

    public override int GetHashCode() => Items.Aggregate(0, HashCode.Combine);
}
