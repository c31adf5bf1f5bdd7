using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Functions;

namespace EcoSweep.Ecology.Randomness;

/// <summary>
/// The draws of one quantity in one replicate: <see cref="SplitMix64"/>, started from a hash of the key.
/// Ours rather than a library's because published results depend on it never changing.
/// </summary>
internal sealed class RandomStream
{
    private ulong _state;

    public RandomStream(Scenario scenario, int replicate, string quantity)
    {
        Absorb(unchecked((ulong)scenario.Seed));
        Absorb(scenario.StreamKey);
        Absorb(unchecked((ulong)replicate));
        foreach (var letter in quantity)
        {
            Absorb(letter);
        }
    }

    /// <summary>
    /// Where the stream stands. <see cref="Branch"/> makes keys of it for draws that follow names, not an order.
    /// </summary>
    public ulong Key => _state;

    public static ulong KeyOf(string name) => name.Aggregate(0UL, (key, letter) => Branch(key, letter));

    [MethodImpl(Inline)]
    public static ulong Branch(ulong key, ulong word) => SplitMix64.Mix(unchecked(key + SplitMix64.Increment) ^ word);

    /// <summary>The uniform number that belongs to a key.</summary>
    [MethodImpl(Inline)]
    public static double Uniform(ulong key) => ((SplitMix64.Mix(key) >> 12) + 0.5) / (1UL << 52);

    /// <summary>Uniform on (0, 1), never at either end.</summary>
    [MethodImpl(Inline)]
    public double Next()
    {
        _state = unchecked(_state + SplitMix64.Increment);
        return Uniform(_state);
    }

    private void Absorb(ulong word) => _state = Branch(_state, word);
}
