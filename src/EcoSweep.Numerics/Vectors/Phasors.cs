using System.Runtime.CompilerServices;

namespace EcoSweep.Numerics.Vectors;

/// <summary>Complex numbers in a <see cref="Workspace"/>.</summary>
internal readonly record struct Phasors(Block Real, Block Imaginary)
{
    public Phasors(Workspace workspace, int count)
        : this(workspace.Block(count), workspace.Block(count))
    {
    }

    [MethodImpl(Inline)]
    public Phasors From(int index) => new(Real.From(index), Imaginary.From(index));

    /// <summary>The vector of numbers from <paramref name="index"/> on.</summary>
    [MethodImpl(Inline)]
    public Phasor Read(nint index) => new(Real.At(index), Imaginary.At(index));

    /// <summary>One number in every lane.</summary>
    [MethodImpl(Inline)]
    public Phasor Broadcast(nint index) => new(All(Real[index]), All(Imaginary[index]));

    [MethodImpl(Inline)]
    public void Write(nint index, Phasor values)
    {
        Real.At(index) = values.Real;
        Imaginary.At(index) = values.Imaginary;
    }
}
