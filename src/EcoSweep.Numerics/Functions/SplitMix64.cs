using System.Numerics;
using System.Runtime.CompilerServices;

namespace EcoSweep.Numerics.Functions;

/// <summary>
/// The generator of Steele, Lea and Flood (2014): add <see cref="Increment"/> to a state, and mix the sum. Every random draw and
/// every run's identity in a journal depends on these bits, so they never change.
/// </summary>
internal static class SplitMix64
{
    public const ulong Increment = 0x9E3779B97F4A7C15;

    private const ulong FirstFactor = 0xBF58476D1CE4E5B9, SecondFactor = 0x94D049BB133111EB;

    [MethodImpl(Inline)]
    public static ulong Mix(ulong bits)
    {
        bits = unchecked((bits ^ (bits >> 30)) * FirstFactor);
        bits = unchecked((bits ^ (bits >> 27)) * SecondFactor);
        return bits ^ (bits >> 31);
    }

    [MethodImpl(Inline)]
    public static Vector<ulong> Mix(Vector<ulong> bits)
    {
        bits = (bits ^ (bits >>> 30)) * FirstFactor;
        bits = (bits ^ (bits >>> 27)) * SecondFactor;
        return bits ^ (bits >>> 31);
    }
}
