using System.Collections;

namespace EcoSweep.Ecology;

/// <summary>The entries of a <see cref="Value.Array"/> of which most are the same, as in a list of links.</summary>
/// <param name="count">Of all entries.</param>
/// <param name="background">What most are.</param>
/// <param name="places">Those of the others, in ascending order.</param>
/// <param name="others">Their amounts.</param>
internal sealed class SparseAmounts(int count, double background, int[] places, double[] others) : IReadOnlyList<double>
{
    /// <summary>Fewer entries than this are as well held whole.</summary>
    public const int LeastCount = 1 << 14;

    public int Count => count;

    public double Background => background;

    public int[] Places => places;

    public double[] Others => others;

    public double this[int index] => Array.BinarySearch(places, index) is >= 0 and var found ? others[found] : background;

    /// <summary>It is sparse only if there are many entries, and more than half of them are the background.</summary>
    public static IReadOnlyList<double> Of(int count, double background, int[] places, double[] others)
    {
        var sparse = new SparseAmounts(count, background, places, others);
        return count >= LeastCount && count - places.Length > count / 2 ? sparse : sparse.ToArray();
    }

    public double[] ToArray()
    {
        var whole = new double[count];
        Array.Fill(whole, background);
        for (var at = 0; at < places.Length; at++)
        {
            whole[places[at]] = others[at];
        }

        return whole;
    }

    public IEnumerator<double> GetEnumerator()
    {
        for (int index = 0, next = 0; index < count; index++)
        {
            yield return next < places.Length && places[next] == index ? others[next++] : background;
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
