using System.Runtime.CompilerServices;

namespace EcoSweep.Ecology.Randomness;

/// <summary>
/// The draws of one quantity in one replicate: SplitMix64 (Steele, Lea and Flood 2014), started from a hash of the key.
/// Ours rather than a library's because published results depend on it never changing.
/// </summary>
internal sealed class RandomStream
{
    private const ulong Increment = 0x9E3779B97F4A7C15;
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

    /// <summary>Uniform on (0, 1), never at either end.</summary>
    [MethodImpl(Inline)]
    public double Next() => ((Mix(_state = unchecked(_state + Increment)) >> 12) + 0.5) / (1UL << 52);

    private void Absorb(ulong word) => _state = Mix(unchecked(_state + Increment) ^ word);

    [MethodImpl(Inline)]
    private static ulong Mix(ulong bits)
    {
        bits = unchecked((bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9);
        bits = unchecked((bits ^ (bits >> 27)) * 0x94D049BB133111EB);
        return bits ^ (bits >> 31);
    }
}
