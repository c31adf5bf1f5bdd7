using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EcoSweep.Numerics.Vectors;

/// <summary>
/// Helpers for vectors of eight doubles. The width is eight on every processor (the runtime splits a vector into two AVX2 or
/// four Arm registers), only exactly rounded operations are used, and sums have a fixed order. So the bits never differ.
/// </summary>
internal static class Lanes
{
    public const int Width = 8;

    /// <summary>For hot loops: compiled once, fully optimised, with no slow first tier.</summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>The length that holds <paramref name="count"/> numbers in whole vectors.</summary>
    [MethodImpl(Inline)]
    public static int Padded(int count) => (count + Width - 1) & -Width;

    [MethodImpl(Inline)]
    public static Vec All(double value) => Vector512.Create(value);

    /// <summary>a b + c, rounded once.</summary>
    [MethodImpl(Inline)]
    public static Vec Fma(Vec a, Vec b, Vec c) => Vector512.FusedMultiplyAdd(a, b, c);

    [MethodImpl(Inline)]
    public static Vec Abs(Vec x) => Vector512.Abs(x);

    [MethodImpl(Inline)]
    public static Vec Sqrt(Vec x) => Vector512.Sqrt(x);

    /// <summary>All bits set where a &lt; b.</summary>
    [MethodImpl(Inline)]
    public static Vec Less(Vec a, Vec b) => Vector512.LessThan(a, b);

    [MethodImpl(Inline)]
    public static Vec Where(Vec mask, Vec then, Vec otherwise) => Vector512.ConditionalSelect(mask, then, otherwise);

    /// <summary>The larger one; NaN in <paramref name="x"/> stays, on every processor.</summary>
    [MethodImpl(Inline)]
    public static Vec AtLeast(Vec x, Vec bound) => Where(Less(x, bound), bound, x);

    /// <summary>The smaller one; NaN in <paramref name="x"/> stays, on every processor.</summary>
    [MethodImpl(Inline)]
    public static Vec AtMost(Vec x, Vec bound) => Where(Less(bound, x), bound, x);

    /// <summary>All bits set in the lanes whose position, counted from <paramref name="start"/>, is below the limit.</summary>
    [MethodImpl(Inline)]
    public static Vec Before(int limit, int start) => Less(Vec.Indices, All(limit - start));

    [MethodImpl(Inline)]
    public static bool AllSet(Vec mask) => mask.AsUInt64() == Vector512<ulong>.AllBitsSet;

    [MethodImpl(Inline)]
    public static bool AnySet(Vec mask) => mask.AsUInt64() != Vector512<ulong>.Zero;

    /// <summary>The lanes of a vector, to work on one at a time.</summary>
    [MethodImpl(Inline)]
    public static Span<double> MemoryOf(ref Vec x) => MemoryMarshal.CreateSpan(ref Unsafe.As<Vec, double>(ref x), Width);

    [MethodImpl(Inline)]
    public static double Sum(Vec x)
    {
        var four = x.GetLower() + x.GetUpper();
        var two = four.GetLower() + four.GetUpper();
        return two[0] + two[1];
    }
}
