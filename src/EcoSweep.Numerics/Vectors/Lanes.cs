using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace EcoSweep.Numerics.Vectors;

/// <summary>
/// Helpers for vectors of the processor's own width. Results must not depend on that width, so kernels keep three rules:
/// only exactly rounded operations; sums across lanes through <see cref="RunningSum"/> or <see cref="RunningSums"/>; and a
/// branch on a whole vector may skip work, but never change a lane's value.
/// </summary>
internal static class Lanes
{
    /// <summary>The widest vector. Storage is padded to it, and sums are ordered by it, on every processor.</summary>
    public const int Group = 8;

    /// <summary>For hot loops: compiled once, fully optimised, with no slow first tier. Tests read their machine code.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>The lanes in a vector: 8 with AVX-512, 4 with AVX2, and 2 on Arm. The compiler treats it as a constant.</summary>
    public static int Width
    {
        [MethodImpl(Inline)]
        get => Vec.Count;
    }

    /// <summary>The length that holds <paramref name="count"/> numbers in whole groups.</summary>
    [MethodImpl(Inline)]
    public static int Padded(int count) => (count + Group - 1) & -Group;

    [MethodImpl(Inline)]
    public static Vec All(double value) => Vector.Create(value);

    /// <summary>a b + c, rounded once.</summary>
    [MethodImpl(Inline)]
    public static Vec Fma(Vec a, Vec b, Vec c) => Vector.FusedMultiplyAdd(a, b, c);

    [MethodImpl(Inline)]
    public static double Fma(double a, double b, double c) => Math.FusedMultiplyAdd(a, b, c);

    /// <summary>The point at a share of the way. The runtime's own fuses its product on some processors only.</summary>
    [MethodImpl(Inline)]
    public static double Blend(double from, double to, double share) => Fma(from, 1 - share, to * share);

    [MethodImpl(Inline)]
    public static Vec Abs(Vec x) => Vector.Abs(x);

    [MethodImpl(Inline)]
    public static Vec Sqrt(Vec x) => Vector.SquareRoot(x);

    /// <summary>All bits set where a &lt; b.</summary>
    [MethodImpl(Inline)]
    public static Vec Less(Vec a, Vec b) => Vector.LessThan<double>(a, b);

    [MethodImpl(Inline)]
    public static Vec AreFinite(Vec x) => Less(Abs(x), All(double.PositiveInfinity));

    [MethodImpl(Inline)]
    public static Vec Where(Vec mask, Vec then, Vec otherwise) => Vector.ConditionalSelect(mask, then, otherwise);

    /// <summary>0 where the mask is set, else the value.</summary>
    [MethodImpl(Inline)]
    public static Vec ZeroWhere(Vec mask, Vec value) => Vector.AndNot(value, mask);

    /// <summary>
    /// The larger one; NaN in <paramref name="x"/> stays, on every processor. The instruction of x86 is this very choice, but
    /// that of Arm treats zeros and NaN otherwise.
    /// </summary>
    [MethodImpl(Inline)]
    public static Vec AtLeast(Vec x, Vec bound) =>
        Sse2.IsSupported ? Vector.MaxNative(bound, x) : Where(Less(x, bound), bound, x);

    /// <summary>The smaller one; NaN in <paramref name="x"/> stays, on every processor.</summary>
    [MethodImpl(Inline)]
    public static Vec AtMost(Vec x, Vec bound) =>
        Sse2.IsSupported ? Vector.MinNative(bound, x) : Where(Less(bound, x), bound, x);

    [MethodImpl(Inline)]
    public static double AtLeast(double x, double bound) => x < bound ? bound : x;

    [MethodImpl(Inline)]
    public static double AtMost(double x, double bound) => bound < x ? bound : x;

    /// <summary>All bits set in the lanes whose position, counted from <paramref name="start"/>, is below the limit.</summary>
    [MethodImpl(Inline)]
    public static Vec Before(int limit, int start) => Less(Vec.Indices, All(limit - start));

    [MethodImpl(Inline)]
    public static bool AllSet(Vec mask) => Vector.AsVectorUInt64(mask) == Vector<ulong>.AllBitsSet;

    [MethodImpl(Inline)]
    public static bool AnySet(Vec mask) => Vector.AsVectorUInt64(mask) != Vector<ulong>.Zero;

    /// <summary>The lanes of a vector, to work on one at a time.</summary>
    [MethodImpl(Inline)]
    public static Span<double> MemoryOf(ref Vec x) => MemoryMarshal.CreateSpan(ref Unsafe.As<Vec, double>(ref x), Width);
}
