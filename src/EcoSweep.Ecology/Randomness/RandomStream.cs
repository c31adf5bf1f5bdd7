using System.Runtime.CompilerServices;
using EcoSweep.Numerics.Functions;
using EcoSweep.Numerics.Sampling;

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

    /// <summary>Where the stream stands. Its branches are the keys of draws that follow names, and not an order.</summary>
    public ulong Key => _state;

    public static ulong KeyOf(string name)
    {
        var key = 0UL;
        foreach (var letter in name)
        {
            key = DrawStream.Branch(key, letter);
        }

        return key;
    }

    /// <summary>The uniform number that belongs to a key.</summary>
    [MethodImpl(Inline)]
    public static double Uniform(ulong key) => new DrawStream(key).Uniform();

    /// <summary>Uniform on (0, 1), never at either end.</summary>
    [MethodImpl(Inline)]
    public double Next()
    {
        _state = unchecked(_state + SplitMix64.Increment);
        return Uniform(_state);
    }

    private void Absorb(ulong word) => _state = DrawStream.Branch(_state, word);
}
