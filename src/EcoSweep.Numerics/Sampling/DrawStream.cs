using System.Numerics;
using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Functions;
using EcoSweep.Numerics.Vectors;

namespace EcoSweep.Numerics.Sampling;

/// <summary>
/// The random numbers that belong to one key. Each is a hash of the key and a counter, so a draw needs no other draw before it.
/// </summary>
internal struct DrawStream(ulong key)
{
    private ulong _counter = key;

    /// <summary>The key for one word below another key.</summary>
    [MethodImpl(Inline)]
    public static ulong Branch(ulong key, ulong word) => SplitMix64.Mix(unchecked(key + SplitMix64.Increment) ^ word);

    [MethodImpl(Inline)]
    public static Vector<ulong> Branch(ulong key, Vector<ulong> words) =>
        SplitMix64.Mix(Vector.Create(unchecked(key + SplitMix64.Increment)) ^ words);

    [MethodImpl(Inline)]
    public ulong Bits()
    {
        var bits = SplitMix64.Mix(_counter);
        _counter = unchecked(_counter + SplitMix64.Increment);
        return bits;
    }

    /// <summary>On (0, 1), never at either end.</summary>
    [MethodImpl(Inline)]
    public double Uniform() => ((long)(Bits() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>The first such number of each of some keys.</summary>
    [MethodImpl(Inline)]
    public static Vec FirstUniform(Vector<ulong> keys) =>
        ((SplitMix64.Mix(keys) >>> 12).As<ulong, double>() | Vec.One) - Vec.One + All(0.5 / (1L << 52));

    /// <summary>With mean 1.</summary>
    public double Exponential() => -Elementary.Log(Uniform());
}
