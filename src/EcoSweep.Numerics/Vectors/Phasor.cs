using System.Runtime.CompilerServices;

namespace EcoSweep.Numerics.Vectors;

/// <summary>Eight complex numbers.</summary>
internal readonly record struct Phasor(Vec Real, Vec Imaginary)
{
    public Phasor Conjugate => new(Real, -Imaginary);

    [MethodImpl(Inline)]
    public static Phasor operator *(Phasor a, Phasor b) =>
        new(Fma(a.Real, b.Real, -(a.Imaginary * b.Imaginary)), Fma(a.Real, b.Imaginary, a.Imaginary * b.Real));

    [MethodImpl(Inline)]
    public static Phasor operator *(Phasor a, Vec scale) => new(a.Real * scale, a.Imaginary * scale);

    /// <summary>e^(i angle) for angles up to π/4 either way, by its Taylor series.</summary>
    [MethodImpl(Hot)]
    public static Phasor Turn(Vec angle)
    {
        var minusSquare = -angle * angle;
        Vec cosine = Vec.One, sine = Vec.One;
        for (var power = 16; power > 0; power -= 2)
        {
            cosine = Fma(cosine, minusSquare * (1.0 / (power * (power - 1))), Vec.One);
            sine = Fma(sine, minusSquare * (1.0 / (power * (power + 1))), Vec.One);
        }

        return new(cosine, sine * angle);
    }
}
