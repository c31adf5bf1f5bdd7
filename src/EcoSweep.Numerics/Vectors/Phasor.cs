using System.Runtime.CompilerServices;

namespace EcoSweep.Numerics.Vectors;

/// <summary>A vector of complex numbers.</summary>
internal readonly record struct Phasor(Vec Real, Vec Imaginary)
{
    [MethodImpl(Inline)]
    public static Phasor operator *(Phasor a, Phasor b) =>
        new(Fma(-a.Imaginary, b.Imaginary, a.Real * b.Real), Fma(a.Real, b.Imaginary, a.Imaginary * b.Real));

    [MethodImpl(Inline)]
    public static Phasor operator *(Phasor a, Vec scale) => new(a.Real * scale, a.Imaginary * scale);

    [MethodImpl(Inline)]
    public Phasor Conjugate() => new(Real, -Imaginary);

    /// <summary>e^(i angle) for angles up to π/4 either way, by its Taylor series.</summary>
    [MethodImpl(Inline)]
    public static Phasor Turn(Vec angle)
    {
        var x = -angle * angle;
        var cosine = Fma(All(1 / 20922789888000.0), x, All(1 / 87178291200.0));
        var sine = Fma(All(1 / 355687428096000.0), x, All(1 / 1307674368000.0));
        cosine = Fma(cosine, x, All(1 / 479001600.0));
        sine = Fma(sine, x, All(1 / 6227020800.0));
        cosine = Fma(cosine, x, All(1 / 3628800.0));
        sine = Fma(sine, x, All(1 / 39916800.0));
        cosine = Fma(cosine, x, All(1 / 40320.0));
        sine = Fma(sine, x, All(1 / 362880.0));
        cosine = Fma(cosine, x, All(1 / 720.0));
        sine = Fma(sine, x, All(1 / 5040.0));
        cosine = Fma(cosine, x, All(1 / 24.0));
        sine = Fma(sine, x, All(1 / 120.0));
        cosine = Fma(cosine, x, All(1 / 2.0));
        sine = Fma(sine, x, All(1 / 6.0));
        return new(Fma(cosine, x, Vec.One), Fma(sine * x, angle, angle));
    }
}
