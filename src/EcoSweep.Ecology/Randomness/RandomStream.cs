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

    /// <summary>Uniform on (0, 1), never at either end.</summary>
    [MethodImpl(Inline)]
    public double Next()
    {
        _state = unchecked(_state + SplitMix64.Increment);
        return ((SplitMix64.Mix(_state) >> 12) + 0.5) / (1UL << 52);
    }

    private void Absorb(ulong word) => _state = SplitMix64.Mix(unchecked(_state + SplitMix64.Increment) ^ word);
}
