using CsCheck;

namespace EcoSweep.Testing;

/// <summary>CsCheck's own seed fixes only the first case. These give the same cases every time.</summary>
internal static class Seeded
{
    public static IEnumerable<T> Cases<T>(this Gen<T> generator, int count)
    {
        var random = new PCG(1, 2026);
        return Enumerable.Range(0, count).Select(_ => generator.Generate(random, null, out var _));
    }

    public static void Holds<T>(this Gen<T> generator, int count, Func<T, bool> property) =>
        Assert.Empty(generator.Cases(count).Where(input => !property(input)).Take(3).ToArray());
}
